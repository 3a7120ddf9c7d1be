package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.cli.options.OptionValues;
import org.mrtf.compressor.Calculator;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Take the mean along one or more modes.",
        customSynopsis = "mrtf mean A OUT --mode J[,J...] [OPTIONS]",
        description = "The result no longer has those modes. Gaps are left out, and a mean of gaps alone is a gap.",
        footer = {"  mrtf mean sst.mrtf climate.mrtf --mode 0", "  mrtf mean sst.mrtf series.mrtf --mode lat,lon"})
final class MeanCommand extends CalculationCommand {
    @Parameters(index = "1", paramLabel = "OUT", description = OUTPUT)
    private Path output;

    @Option(
            names = "--mode",
            paramLabel = "J[,J...]",
            required = true,
            order = 0,
            description = "The modes, counted from 0, or the names of their axes.")
    private String modes = "";

    @Override
    Path output() {
        return output;
    }

    @Override
    Summary calculate(Calculator calculator, MrtfFile operand) {
        return calculator.mean(
                operand, OptionValues.modes("--mode", modes, operand.info().axisNames()), output);
    }
}
