package org.mrtf.cli.commands;

import java.nio.file.Path;
import java.util.Arrays;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.cli.options.InputOptions;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.UsageException;
import org.mrtf.compressor.Calculator;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import org.mrtf.io.ArrayFiles;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Contract a mode with a vector.",
        customSynopsis = "mrtf contract A OUT --mode J --vector V.npy [OPTIONS]",
        description = "Takes the weighted sum along one mode, which the result no longer has.",
        footer = "  mrtf contract cube.mrtf band.mrtf --mode 0 --vector weights.npy")
final class ContractCommand extends CalculationCommand {
    @Parameters(index = "1", paramLabel = "OUT", description = OUTPUT)
    private Path output;

    @Option(names = "--mode", paramLabel = "J", required = true, order = 0, description = "The mode, counted from 0.")
    private int mode;

    @Option(
            names = "--vector",
            paramLabel = "V.npy",
            required = true,
            order = 0,
            description = "An array file with a weight for each index of that mode.")
    private Path vector;

    @Override
    Path output() {
        return output;
    }

    @Override
    void check() {
        UsageException.require(mode >= 0, "--mode " + mode + " is impossible; modes count from 0");
    }

    @Override
    Summary calculate(Calculator calculator, MrtfFile operand) {
        OutputOptions.requireApart(vector, output);
        return calculator.contract(operand, mode, weights(), output);
    }

    private double[] weights() {
        try (ArraySource source = new InputOptions().open(vector)) {
            if (source.info().isComplex()) {
                throw new MrtfException(vector + " holds complex values; give real weights");
            }
            Shape shape = source.info().shape();
            if (Arrays.stream(shape.sizes()).filter(size -> size > 1).count() > 1) {
                throw new MrtfException(
                        vector + " has shape " + shape + ", which is not a vector; give one row or column");
            }
            double[] weights = ArrayFiles.physical(source).readAll().toDense().toArray();
            if (!Arrays.stream(weights).allMatch(Double::isFinite)) {
                throw new MrtfException(vector + " has gaps or infinite values; give a number for every index");
            }
            return weights;
        }
    }
}
