package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.mrtf.cli.options.UsageException;
import org.mrtf.compressor.Calculator;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands add, subtract, multiply, scale and round. */
final class ArithmeticCommands {
    private static final String EXACT = "The result is exact unless --error or --rank is given.";

    private ArithmeticCommands() {}

    @Command
    abstract static class BinaryCommand extends CalculationCommand {
        @Parameters(index = "1", paramLabel = "B", description = "A .mrtf file of the same shape.")
        private Path second;

        @Parameters(index = "2", paramLabel = "OUT", description = OUTPUT)
        private Path output;

        abstract Summary combine(Calculator calculator, MrtfFile a, MrtfFile b);

        @Override
        final Path output() {
            return output;
        }

        @Override
        final Summary calculate(Calculator calculator, MrtfFile operand) {
            try (MrtfFile other = open(second)) {
                return combine(calculator, operand, other);
            }
        }
    }

    @Command(
            header = "Add two compressed arrays.",
            description = EXACT,
            footer = "  mrtf add a.mrtf b.mrtf sum.mrtf --error 1e-6")
    static final class Add extends BinaryCommand {
        @Override
        Summary combine(Calculator calculator, MrtfFile a, MrtfFile b) {
            return calculator.add(a, b, output());
        }
    }

    @Command(
            header = "Subtract B from A.",
            description = EXACT,
            footer = "  mrtf subtract after.mrtf before.mrtf change.mrtf")
    static final class Subtract extends BinaryCommand {
        @Override
        Summary combine(Calculator calculator, MrtfFile a, MrtfFile b) {
            return calculator.subtract(a, b, output());
        }
    }

    @Command(
            header = "Multiply two compressed arrays entry by entry.",
            description = EXACT + " Ranks multiply, so it usually pays to give one.",
            footer = "  mrtf multiply a.mrtf b.mrtf product.mrtf --error 1e-3")
    static final class Multiply extends BinaryCommand {
        @Override
        Summary combine(Calculator calculator, MrtfFile a, MrtfFile b) {
            return calculator.multiply(a, b, output());
        }
    }

    @Command(
            header = "Multiply a compressed array by a number.",
            description = EXACT,
            footer = "  mrtf scale a.mrtf -2.5 scaled.mrtf")
    static final class Scale extends CalculationCommand {
        @Parameters(index = "1", paramLabel = "X", description = "The factor.")
        private double factor;

        @Parameters(index = "2", paramLabel = "OUT", description = OUTPUT)
        private Path output;

        @Override
        Path output() {
            return output;
        }

        @Override
        void check() {
            UsageException.require(
                    Double.isFinite(factor), "the factor " + factor + " is impossible; give a finite one");
        }

        @Override
        Summary calculate(Calculator calculator, MrtfFile operand) {
            return calculator.scale(operand, factor, output);
        }
    }

    @Command(
            header = "Lower the ranks of a compressed array.",
            description = "Without --error or --rank, only floating-point noise is dropped.",
            footer = {"  mrtf round sum.mrtf small.mrtf --error 0.01", "  mrtf round sum.mrtf small.mrtf --rank 8"})
    static final class Round extends CalculationCommand {
        @Parameters(index = "1", paramLabel = "OUT", description = OUTPUT)
        private Path output;

        @Override
        Path output() {
            return output;
        }

        @Override
        Summary calculate(Calculator calculator, MrtfFile operand) {
            return calculator.round(operand, output);
        }
    }
}
