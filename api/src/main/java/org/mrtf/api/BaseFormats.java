package org.mrtf.api;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An immutable set of base formats, looked up by id. */
public final class BaseFormats {
    private static @Nullable BaseFormats installed;

    private final Map<String, BaseFormat> byId = new TreeMap<>();

    private BaseFormats(Iterable<? extends BaseFormat> formats) {
        for (BaseFormat format : formats) {
            if (!format.id().matches("[a-z][a-z0-9.-]{0,63}")) {
                throw new MrtfException(origin(format) + " has the id '" + format.id()
                        + "'; an id is a lower-case letter and up to 63 more letters, digits, hyphens or dots");
            }
            BaseFormat earlier = byId.put(format.id(), format);
            if (earlier != null) {
                throw new MrtfException("two base formats claim the id '" + format.id() + "': " + origin(earlier)
                        + " and " + origin(format) + "; remove one of them");
            }
        }
    }

    /** The formats on the class path or module path that MRTF itself was loaded from. */
    public static synchronized BaseFormats installed() {
        if (installed == null) {
            installed = load(BaseFormats.class.getClassLoader());
        }
        return installed;
    }

    /** The formats that a class loader provides as services. */
    public static BaseFormats load(ClassLoader loader) {
        try {
            BaseFormats formats = new BaseFormats(ServiceLoader.load(BaseFormat.class, loader));
            formats.byId.values().forEach(format -> requireOneCopy(format, loader));
            return formats;
        } catch (ServiceConfigurationError | LinkageError e) {
            throw new MrtfException(
                    "a base format cannot be loaded (" + e.getMessage() + "); mend or remove its jar", e);
        }
    }

    /** Exactly the given formats, which must differ in their ids. */
    public static BaseFormats of(List<? extends BaseFormat> formats) {
        return new BaseFormats(formats);
    }

    /** ServiceLoader silently takes the first of two jars that hold the same class, as two versions of a plug-in do. */
    private static void requireOneCopy(BaseFormat format, ClassLoader loader) {
        List<String> copies = loader.resources(format.getClass().getName().replace('.', '/') + ".class")
                .map(Object::toString)
                .distinct()
                .toList();
        if (copies.size() > 1) {
            throw new MrtfException("two jars claim the id '" + format.id() + "': " + String.join(" and ", copies)
                    + "; remove one of them");
        }
    }

    private static String origin(BaseFormat format) {
        var source = format.getClass().getProtectionDomain().getCodeSource();
        return format.getClass().getName() + (source == null ? "" : " in " + source.getLocation());
    }

    /** The formats, sorted by id. */
    public List<BaseFormat> all() {
        return List.copyOf(byId.values());
    }

    /** The format with an id, if there is one. */
    public Optional<BaseFormat> find(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** The format with an id, or an {@link MrtfException} that lists the known ones. */
    public BaseFormat get(String id) {
        return find(id).orElseThrow(() -> new MrtfException("the base format '" + id + "' is not installed (known: "
                + String.join(", ", byId.keySet()) + "); add its jar to MRTF_PLUGINS or the class path"));
    }
}
