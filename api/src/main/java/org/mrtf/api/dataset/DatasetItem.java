package org.mrtf.api.dataset;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/** Something with a name in a dataset. */
public sealed interface DatasetItem
        permits DatasetItem.Group, DatasetItem.Dimension, DatasetItem.Link, DatasetVariable {
    /** The names of its groups and then its own, with {@code /} between them. That of the root group is empty. */
    String path();

    default String name() {
        return nameOf(path());
    }

    /** The path of the group that holds it. */
    default String parent() {
        return parentOf(path());
    }

    static String nameOf(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    static String parentOf(String path) {
        return path.substring(0, Math.max(0, path.lastIndexOf('/')));
    }

    /** The path of a name in a group. */
    static String pathOf(String group, String name) {
        return group.isEmpty() ? name : group + "/" + name;
    }

    /** A group, with its attributes in their order. Those of the root are the global attributes. */
    record Group(String path, Map<String, AttributeValue> attributes) implements DatasetItem {
        public Group {
            attributes = Collections.unmodifiableMap(new LinkedHashMap<>(attributes));
        }
    }

    /** A dimension of NetCDF, which variables share. It may have the path of a variable: its coordinates. */
    record Dimension(String path, long size, boolean unlimited) implements DatasetItem {
        public Dimension {
            if (size < 0) {
                throw new IllegalArgumentException("dimension " + path + " cannot have size " + size);
            }
        }
    }

    /**
     * A second name in HDF5. The target of a soft link is as the file gives it: it counts from the link's group unless
     * it starts with {@code /}, and may not exist. That of a hard link starts with {@code /}.
     */
    record Link(String path, String target, boolean hard) implements DatasetItem {}
}
