package org.mrtf.io.cores;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.io.core.BadFile;

/** TT-Toolbox's {@code tt_tensor}: sizes {@code n}, ranks {@code r}, and all cores, column-major, in one vector. */
public final class TtToolbox {
    private TtToolbox() {}

    public static BaseTensor read(NamedArrays file, Optional<String> variable, BaseFormats formats) throws IOException {
        String name = choose(file, variable);
        int[] sizes = file.integers(name + ".n");
        int[] ranks = file.integers(name + ".r");
        double[] values = file.finite(name + ".core").toArray();
        if (ranks.length != sizes.length + 1
                || IntStream.concat(Arrays.stream(sizes), Arrays.stream(ranks)).anyMatch(size -> size < 1)) {
            throw BadFile.damaged("the ranks of " + name + " do not fit its sizes");
        }
        if (ranks[0] != 1 || ranks[sizes.length] != 1) {
            throw new BadFile(name + " is a block of tensors, with an end rank above 1; save one of them");
        }
        int[] starts = file.integers(name + ".ps");
        List<Part> parts = new ArrayList<>();
        for (int mode = 0; mode < sizes.length; mode++) {
            Shape reversed = Shape.of(ranks[mode + 1], sizes[mode], ranks[mode]);
            int start = mode < starts.length ? starts[mode] - 1 : -1;
            if (start < 0 || reversed.count() > values.length - start) {
                throw BadFile.damaged("the cores of " + name + " do not fit its ranks");
            }
            DenseTensor core =
                    DenseTensor.wrap(reversed, Arrays.copyOfRange(values, start, start + (int) reversed.count()));
            parts.add(Part.of("core_" + mode, core.permute(2, 1, 0), Part.RANK, mode, Part.RANK));
        }
        return formats.get("tt").fromParts(Shape.of(sizes), parts);
    }

    private static String choose(NamedArrays file, Optional<String> variable) throws IOException {
        List<String> trains = file.names().stream()
                .filter(name -> name.endsWith(".core"))
                .map(name -> name.substring(0, name.length() - ".core".length()))
                .filter(name -> file.names().contains(name + ".ps"))
                .toList();
        // A tt_matrix keeps a tt_tensor in its field tt, beside the column sizes m.
        List<String> tensors = trains.stream()
                .filter(name -> !name.endsWith(".tt") || !file.names().contains(name.replaceFirst("tt$", "m")))
                .toList();
        if (variable.isPresent() ? trains.contains(variable.get()) : tensors.size() == 1) {
            return variable.orElseGet(() -> tensors.get(0));
        }
        StringJoiner choices = new StringJoiner(", ", "; choose one with --var: ", "")
                .setEmptyValue("; for a dense array use compress");
        for (String name : tensors) {
            choices.add(name + " (" + Shape.of(file.integers(name + ".n")) + ")");
        }
        String cause = variable.map(name -> trains.contains(name + ".tt")
                        ? "'" + name + "' is a tt_matrix, not a tt_tensor"
                        : "it has no tt_tensor '" + name + "'")
                .orElse(tensors.isEmpty() ? "it holds no tt_tensor" : "it holds several tt_tensor objects");
        throw new BadFile(cause + choices);
    }
}
