package org.mrtf.cli.commands;

import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.cli.output.Terminal;
import org.mrtf.cli.output.TextTable;
import picocli.CommandLine.Command;

@Command(
        header = "List the base formats.",
        description = "Prints a line for each, id first. To add one, put its jar on the class path MRTF_PLUGINS.",
        footer = {"  mrtf formats", "  MRTF_PLUGINS=tensor-ring.jar mrtf formats"})
final class FormatsCommand extends Subcommand {
    @Override
    public void run(Terminal terminal) {
        TextTable table = new TextTable();
        for (BaseFormat format : BaseFormats.installed().all()) {
            table.row(format.id(), format.description());
        }
        table.print(terminal);
    }
}
