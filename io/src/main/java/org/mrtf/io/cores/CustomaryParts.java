package org.mrtf.io.cores;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.io.core.BadFile;

/** The names and axes under which tensor libraries such as TensorLy keep cores and factors. */
final class CustomaryParts {
    private static final Pattern NUMBERED = Pattern.compile("(core|factor)_(0|[1-9]\\d{0,8})");

    private CustomaryParts() {}

    /** Gives the arrays their order and roles. {@code modes} lists the mode of each axis that is not a rank. */
    static List<Part> of(Map<String, DenseTensor> arrays, Optional<int[]> modes) {
        List<String> names = arrays.keySet().stream()
                .sorted(Comparator.comparingInt(CustomaryParts::number).thenComparing(Comparator.naturalOrder()))
                .toList();
        List<Part> parts = new ArrayList<>();
        int mode = 0;
        for (String name : names) {
            DenseTensor values = Objects.requireNonNull(arrays.get(name));
            int[] roles = new int[values.shape().modes()];
            Arrays.fill(roles, Part.RANK);
            if (name.equals("core")) {
                Arrays.setAll(roles, axis -> arrays.containsKey("factor_" + axis) ? Part.RANK : axis);
            } else if (name.equals("left") || name.equals("right")) {
                requireAxes(name, values, 2, "(n, r)");
                roles[0] = name.equals("left") ? 0 : 1;
            } else if (number(name) >= 0 && name.startsWith("core")) {
                requireAxes(name, values, 3, "(r, n, r')");
                roles[1] = number(name);
            } else if (number(name) >= 0) {
                requireAxes(name, values, 2, "(n, r)");
                roles[0] = number(name);
            } else if (!name.equals("weights")) {
                throw new BadFile(
                        "its array " + BadFile.quote(name) + " is no part of a tensor; name them core_0, core_1..."
                                + " (TT), weights and factor_0... (CP), or core and factor_0... (Tucker)");
            }
            mode += (int) Arrays.stream(roles).filter(role -> role != Part.RANK).count();
            parts.add(Part.of(name, values, roles));
        }
        requireEveryMode(parts, mode);
        if (!names.isEmpty() && names.stream().allMatch(name -> name.startsWith("factor_"))) {
            Shape rank = Shape.of(parts.get(0).shape().size(1));
            parts.add(0, Part.of("weights", DenseTensor.generate(rank, index -> 1), Part.RANK));
        }
        return modes.isPresent() ? reordered(parts, modes.get(), mode) : parts;
    }

    private static int number(String name) {
        Matcher matcher = NUMBERED.matcher(name);
        return matcher.matches() ? Integer.parseInt(matcher.group(2)) : -1;
    }

    private static void requireAxes(String name, DenseTensor values, int count, String axes) {
        if (values.shape().modes() != count) {
            throw new BadFile(name + " has shape " + values.shape() + "; save it with the axes " + axes);
        }
    }

    private static void requireEveryMode(List<Part> parts, int count) {
        Set<Integer> found =
                parts.stream().flatMap(part -> part.roles().stream()).collect(Collectors.toSet());
        for (int mode = 0; mode < Math.max(1, count); mode++) {
            if (!found.contains(mode)) {
                throw new BadFile(
                        "it has no core or factor for mode " + mode + "; number them from 0, without a break");
            }
        }
    }

    private static List<Part> reordered(List<Part> parts, int[] modes, int count) {
        if (!Arrays.equals(
                Arrays.stream(modes).sorted().toArray(),
                IntStream.range(0, count).toArray())) {
            throw new BadFile(
                    "its modes array is " + Arrays.toString(modes) + "; list each of 0 to " + (count - 1) + " once");
        }
        return parts.stream()
                .map(part -> new Part(
                        part.name(),
                        part.roles().stream()
                                .map(role -> role == Part.RANK ? role : modes[role])
                                .toList(),
                        part.values()))
                .toList();
    }

    /** Other libraries want a factor for every axis of a core, so one that has none gets the identity. */
    static List<Part> withAllFactors(List<Part> parts) {
        Part core = parts.get(0);
        if (!core.name().equals("core")
                || !parts.stream().skip(1).allMatch(part -> part.name().startsWith("factor_"))) {
            return parts;
        }
        List<Part> all = new ArrayList<>(parts);
        List<Integer> roles = new ArrayList<>(core.roles());
        for (int axis = 0; axis < roles.size(); axis++) {
            long size = core.shape().size(axis);
            // The identity of a very long mode would dwarf the tensor; read takes a missing factor for one.
            if (roles.get(axis) == axis && size <= 4096) {
                DenseTensor identity =
                        DenseTensor.generate(Shape.of(size, size), index -> index[0] == index[1] ? 1 : 0);
                all.add(Part.of("factor_" + axis, identity, axis, Part.RANK));
                roles.set(axis, Part.RANK);
            }
        }
        all.set(0, new Part(core.name(), roles, core.values()));
        all.sort(Comparator.comparingInt(part -> number(part.name())));
        return all;
    }
}
