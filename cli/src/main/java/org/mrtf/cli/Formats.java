package org.mrtf.cli;

import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import picocli.CommandLine.Command;

@Command(
        header = "List the base formats.",
        description = "Prints a line for each, id first. To add one, put its jar on the class path MRTF_PLUGINS.",
        footer = {"  mrtf formats", "  MRTF_PLUGINS=tensor-ring.jar mrtf formats"})
final class Formats extends Subcommand {
    @Override
    void run(Terminal terminal) {
        Table table = new Table();
        for (BaseFormat format : BaseFormats.installed().all()) {
            table.row(format.id(), format.description());
        }
        table.print(terminal);
    }
}
