package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormats;
import org.mrtf.cli.options.EditionOption;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.SummaryOptions;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Calculator;
import org.mrtf.io.CoreFiles;
import org.mrtf.io.ReadOptions;
import org.mrtf.multires.MultiresTensor;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Store another library's cores as a .mrtf file.",
        description = "The names in a .npz file give the format: core_0... (TT), weights and factor_0... (CP),"
                + " or core and factor_0... (Tucker). The result is exact and has one level; compress gives it more.",
        footer = {"  mrtf import cores.npz a.mrtf", "  mrtf import solution.mat x.mrtf --var x"})
final class ImportCommand extends ParallelCommand {
    @Parameters(
            index = "0",
            paramLabel = "CORES",
            description = "A .npz file, or a .mat file with a TT-Toolbox tt_tensor.")
    private Path input;

    @Parameters(index = "1", paramLabel = "OUT.mrtf", description = "The file to write.")
    private Path output;

    @Option(names = "--var", paramLabel = "NAME", order = 1, description = "The tensor to read, if there are several.")
    private @Nullable String variable;

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Mixin
    private final EditionOption edition = new EditionOption();

    @Mixin
    private final SummaryOptions outcome = new SummaryOptions();

    @Override
    void work(Terminal terminal) {
        OutputOptions.requireApart(input, OutputOptions.file(output));
        Calculator calculator = Calculator.exact().withEdition(edition.value()).replacing(destination.replaces());
        ReadOptions options = variable == null
                ? ReadOptions.defaults()
                : ReadOptions.defaults().withVariable(variable);
        MultiresTensor tensor = MultiresTensor.of(CoreFiles.read(input, options, BaseFormats.installed()));
        outcome.print(terminal, output, calculator.write(tensor, output));
    }
}
