package org.mrtf.io.cores;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;

/**
 * The parts of a base tensor as named arrays. Where the customary names say everything, there is nothing else.
 * Otherwise more members record it: {@code mrtf_format} (the id, in ASCII), {@code mrtf_shape}, and
 * {@code mrtf_roles} (the roles of all axes of all parts, in the members' order).
 */
public final class PartArchive {
    private static final String MODES = "modes";
    private static final String FORMAT = "mrtf_format";
    private static final String SHAPE = "mrtf_shape";
    private static final String ROLES = "mrtf_roles";

    private PartArchive() {}

    public static Map<String, ArraySource> members(BaseTensor tensor) {
        List<Part> parts = CustomaryParts.withAllFactors(tensor.parts());
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        parts.forEach(part -> arrays.put(part.name(), part.values()));
        int[] modes = roles(parts).filter(role -> role != Part.RANK).toArray();
        boolean customary = isCustomary(parts, arrays, modes) && isAloneInItsLayout(tensor);
        Map<String, ArraySource> members = new LinkedHashMap<>();
        for (Part part : customary ? parts : tensor.parts()) {
            members.put(part.name(), ArraySource.of(TypedArray.of(part.values(), ValueType.FLOAT64)));
        }
        if (!customary) {
            members.put(FORMAT, vector(tensor.format().id().chars().asLongStream(), ValueType.UINT8));
            members.put(SHAPE, vector(Arrays.stream(tensor.shape().sizes()), ValueType.INT64));
            members.put(ROLES, vector(roles(tensor.parts()).asLongStream(), ValueType.INT64));
        } else if (!Arrays.equals(modes, IntStream.range(0, modes.length).toArray())) {
            members.put(MODES, vector(Arrays.stream(modes).asLongStream(), ValueType.INT64));
        }
        return members;
    }

    private static boolean isCustomary(List<Part> parts, Map<String, DenseTensor> arrays, int[] modes) {
        try {
            List<Part> guessed = CustomaryParts.of(arrays, Optional.of(modes));
            return guessed.stream().map(Part::name).toList().equals(List.copyOf(arrays.keySet()))
                    && Arrays.equals(roles(guessed).toArray(), roles(parts).toArray());
        } catch (BadFile unusual) {
            return false;
        }
    }

    /** A plug-in may borrow the layout of another format, as a tensor ring does the tensor train's. */
    private static boolean isAloneInItsLayout(BaseTensor tensor) {
        return readings(tensor.shape(), tensor.parts(), BaseFormats.installed(), new ArrayList<>()).stream()
                .findFirst()
                .map(first -> first.format().id().equals(tensor.format().id()))
                .orElse(true);
    }

    private static IntStream roles(List<Part> parts) {
        return parts.stream().flatMap(part -> part.roles().stream()).mapToInt(Integer::intValue);
    }

    private static ArraySource vector(LongStream numbers, ValueType type) {
        long[] values = numbers.toArray();
        TypedArray array = TypedArray.zeros(Shape.of(values.length), type);
        for (int i = 0; i < values.length; i++) {
            array.setBits(i, values[i]);
        }
        return ArraySource.of(array);
    }

    public static BaseTensor read(NamedArrays file, BaseFormats formats) throws IOException {
        Map<String, DenseTensor> arrays = new LinkedHashMap<>();
        for (String name : file.names()) {
            if (!Set.of(MODES, FORMAT, SHAPE, ROLES).contains(name)) {
                arrays.put(name, file.finite(name));
            }
        }
        if (file.names().contains(FORMAT)) {
            return recorded(file, arrays, formats);
        }
        Optional<int[]> modes = file.names().contains(MODES) ? Optional.of(file.integers(MODES)) : Optional.empty();
        List<Part> parts = CustomaryParts.of(arrays, modes);
        long[] sizes =
                new long[(int) roles(parts).filter(role -> role != Part.RANK).count()];
        for (Part part : parts) {
            for (int axis = 0; axis < part.roles().size(); axis++) {
                if (part.roles().get(axis) != Part.RANK) {
                    sizes[part.roles().get(axis)] = part.shape().size(axis);
                }
            }
        }
        List<String> objections = new ArrayList<>();
        return readings(Shape.of(sizes), parts, formats, objections).stream()
                .findFirst()
                .orElseThrow(() -> new BadFile("its arrays fit no installed base format ("
                        + String.join("; ", objections) + "); check their shapes"));
    }

    /** What each format makes of the parts. A closed format comes first: it is the narrower reading. */
    private static List<BaseTensor> readings(
            Shape shape, List<Part> parts, BaseFormats formats, List<String> objections) {
        List<BaseTensor> tensors = new ArrayList<>();
        for (BaseFormat format : formats.all()) {
            try {
                if (format.supports(shape)) {
                    tensors.add(format.fromParts(shape, parts));
                }
            } catch (IllegalArgumentException e) {
                if (format.zero(shape).parts().get(0).name().equals(parts.get(0).name())) {
                    objections.add(format.id() + ": " + e.getMessage());
                }
            }
        }
        tensors.sort(Comparator.comparing(tensor -> !tensor.format().isClosed()));
        return tensors;
    }

    private static BaseTensor recorded(NamedArrays file, Map<String, DenseTensor> arrays, BaseFormats formats)
            throws IOException {
        int[] letters = file.integers(FORMAT);
        BaseFormat format = formats.get(new String(letters, 0, letters.length).replaceAll("\\p{Cc}", "?"));
        int[] roles = file.integers(ROLES);
        if (roles.length
                != arrays.values().stream()
                        .mapToInt(array -> array.shape().modes())
                        .sum()) {
            throw BadFile.damaged(ROLES + " does not have one role for each axis of each part");
        }
        List<Part> parts = new ArrayList<>();
        int next = 0;
        for (Map.Entry<String, DenseTensor> array : arrays.entrySet()) {
            int end = next + array.getValue().shape().modes();
            parts.add(Part.of(array.getKey(), array.getValue(), Arrays.copyOfRange(roles, next, end)));
            next = end;
        }
        return format.fromParts(Shape.of(file.integers(SHAPE)), parts);
    }
}
