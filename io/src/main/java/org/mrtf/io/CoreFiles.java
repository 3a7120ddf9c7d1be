package org.mrtf.io;

import java.nio.file.Path;
import java.util.Locale;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Output;
import org.mrtf.io.cores.NamedArrays;
import org.mrtf.io.cores.PartArchive;
import org.mrtf.io.cores.TtToolbox;
import org.mrtf.io.numpy.NpzWriter;

/** Exchanges the cores and factors of base tensors with other tensor libraries. */
public final class CoreFiles {
    private CoreFiles() {}

    /**
     * Reads a tensor from a .npz file of its parts, or a TT-Toolbox {@code tt_tensor} from a .mat file, where the
     * options' variable chooses among several.
     */
    public static BaseTensor read(Path path, ReadOptions options, BaseFormats formats) {
        Input input = Input.of(path);
        try (OpenFile file = OpenFile.of(input, options)) {
            return input.attempt(() -> switch (file.type()) {
                case NPZ -> PartArchive.read(new NamedArrays(file.variables()), formats);
                case MATLAB_5, MATLAB_73 ->
                    TtToolbox.read(new NamedArrays(file.variables()), options.variable(), formats);
                default ->
                    throw new BadFile("cores come as .npz or as a TT-Toolbox .mat file, not as "
                            + file.type().title() + "; for a dense array use compress");
            });
        }
    }

    /** Writes a tensor's parts as the members of a .npz file, which appears whole or not at all. */
    public static void write(BaseTensor tensor, Path path, WriteOptions options) {
        try (Output output = new Output(path, options)) {
            output.complete(() -> {
                if (!path.toString().toLowerCase(Locale.ROOT).endsWith(".npz")) {
                    throw new BadFile("cores are written as .npz; end the name in that");
                }
                new NpzWriter().write(Dataset.of(PartArchive.members(tensor)), output);
            });
        }
    }
}
