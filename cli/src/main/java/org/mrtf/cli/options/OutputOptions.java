package org.mrtf.cli.options;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.io.ArrayFiles;
import org.mrtf.io.WriteOptions;
import picocli.CommandLine.Option;

/** The option {@code --force}, and the checks on an output's name. */
public final class OutputOptions {
    @Option(
            names = {"-f", "--force"},
            order = 90,
            description = "Replace the output if it exists.")
    private boolean force;

    public boolean replaces() {
        return force;
    }

    public static Path file(Path output) {
        UsageException.require(
                !InputOptions.isStandardInput(output), "the output cannot be standard output; name a file");
        return output;
    }

    /** Refuses to overwrite the input, even with --force. */
    public static void requireApart(Path input, Path output) {
        try {
            if (Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output)) {
                throw new MrtfException(output + " is the input, which would be lost; choose another name");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static void requireArrayName(Path output) {
        String name = file(output).toString().toLowerCase(Locale.ROOT);
        List<String> endings = ArrayFiles.writableExtensions();
        UsageException.require(
                !name.endsWith(".mrtf"), "this command writes plain arrays; use 'mrtf compress' to write " + output);
        UsageException.require(
                endings.stream().anyMatch(name::endsWith),
                "the name " + output + " does not say what to write; end it in one of " + String.join(" ", endings));
    }

    public WriteOptions options(Progress progress) {
        return WriteOptions.defaults().withReplace(force).withProgress(progress);
    }
}
