package org.mrtf.cli.worker;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.mrtf.cli.commands.CommandTable;
import picocli.CommandLine;

/**
 * Parses options as a command does, with its messages. Results are kept, since the chunks of a Zarr array repeat the same
 * options, and parsing them takes as long as compressing a small one.
 */
final class OptionParser<T> {
    private static final int KEPT = 64;

    private final CommandTable command;
    private final Supplier<T> blank;
    private final Map<List<String>, T> parsed = new ConcurrentHashMap<>();

    OptionParser(CommandTable command, Supplier<T> blank) {
        this.command = command;
        this.blank = blank;
    }

    T parse(List<String> words) {
        if (parsed.size() > KEPT) {
            parsed.clear();
        }
        return parsed.computeIfAbsent(List.copyOf(words), absent -> {
            T options = blank.get();
            CommandTable.configured(new CommandLine(options).setCommandName("mrtf " + command.word()))
                    .parseArgs(words.toArray(String[]::new));
            return options;
        });
    }
}
