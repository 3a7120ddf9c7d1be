package org.mrtf.cli.options;

import org.mrtf.codec.Edition;
import picocli.CommandLine.Option;

/** The option {@code --edition} of every command that writes a .mrtf file. */
public final class EditionOption {
    @Option(
            names = "--edition",
            paramLabel = "1|2",
            order = 89,
            description = "Write only what readers of this edition of the format know (default: 2).")
    private int edition = Edition.LATEST;

    public int value() {
        return UsageException.checking(() -> Edition.checked(edition));
    }
}
