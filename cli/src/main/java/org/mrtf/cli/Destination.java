package org.mrtf.cli;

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

/** What may be done to an output's name. */
final class Destination {
    @Option(
            names = {"-f", "--force"},
            order = 90,
            description = "Replace the output if it exists.")
    private boolean force;

    boolean replaces() {
        return force;
    }

    static Path file(Path output) {
        UsageException.require(
                !ArrayInput.isStandardInput(output), "the output cannot be standard output; name a file");
        return output;
    }

    /** For a result that could not stand in for its input, not even --force lets it take the input's place. */
    static void requireApart(Path input, Path output) {
        try {
            if (Files.exists(input) && Files.exists(output) && Files.isSameFile(input, output)) {
                throw new MrtfException(output + " is the input, which would be lost; choose another name");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static void requireArrayName(Path output) {
        String name = file(output).toString().toLowerCase(Locale.ROOT);
        List<String> endings = ArrayFiles.writableExtensions();
        UsageException.require(
                !name.endsWith(".mrtf"), "this command writes plain arrays; use 'mrtf compress' to write " + output);
        UsageException.require(
                endings.stream().anyMatch(name::endsWith),
                "the name " + output + " does not say what to write; end it in one of " + String.join(" ", endings));
    }

    WriteOptions options(Progress progress) {
        return WriteOptions.defaults().withReplace(force).withProgress(progress);
    }
}
