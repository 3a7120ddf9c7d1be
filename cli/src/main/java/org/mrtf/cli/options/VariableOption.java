package org.mrtf.cli.options;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.compressor.MrtfFile;
import picocli.CommandLine.Option;

/** The option {@code --var} of the commands that read only .mrtf files. */
public final class VariableOption {
    @Option(names = "--var", paramLabel = "NAME", order = 70, description = "The variable to take from a dataset.")
    private @Nullable String variable;

    public Optional<String> name() {
        return Optional.ofNullable(variable);
    }

    public MrtfFile open(Path file) {
        return open(file, variable);
    }

    static MrtfFile open(Path file, @Nullable String variable) {
        return variable == null ? MrtfFile.open(file) : MrtfFile.open(file, variable);
    }
}
