package org.mrtf.cli.commands;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.mrtf.cli.options.EditionOption;
import org.mrtf.cli.options.OptionValues;
import org.mrtf.cli.options.OutputOptions;
import org.mrtf.cli.options.SummaryOptions;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.options.VariableOption;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.Calculator;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import org.mrtf.compressor.Target;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that computes a .mrtf file from others, in compressed form. */
@Command
abstract class CalculationCommand extends ParallelCommand {
    static final String OUTPUT = "The .mrtf file to write.";

    @Parameters(index = "0", paramLabel = "A", description = "A .mrtf file.")
    private Path first;

    @Option(names = "--error", paramLabel = "REL", order = 1, description = "Round the result to this relative error.")
    private @Nullable Double error;

    @Option(
            names = "--rank",
            paramLabel = "R[,R...]",
            order = 2,
            description = "Round it to one rank, or one per level, coarse to fine.")
    private @Nullable String rank;

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Mixin
    private final EditionOption edition = new EditionOption();

    @Mixin
    private final SummaryOptions outcome = new SummaryOptions();

    @Mixin
    private final VariableOption variable = new VariableOption();

    abstract Path output();

    final MrtfFile open(Path operand) {
        return variable.open(operand);
    }

    /** Refuses arguments that are wrong, before any file is opened. */
    void check() {}

    abstract Summary calculate(Calculator calculator, MrtfFile operand);

    @Override
    final void work(Terminal terminal) {
        UsageException.require(error == null || rank == null, "--error and --rank are both targets; give only one");
        check();
        Calculator calculator = UsageException.checking(this::calculator)
                .withEdition(edition.value())
                .replacing(destination.replaces());
        Path file = OutputOptions.file(output());
        try (MrtfFile operand = open(first)) {
            Summary summary = terminal.withProgress(
                    "computing", progress -> calculate(calculator.withProgress(progress), operand));
            outcome.print(terminal, file, summary);
        }
    }

    private Calculator calculator() {
        if (rank != null) {
            return Calculator.to(Target.rank(OptionValues.ranks(rank)));
        }
        return error == null ? Calculator.exact() : Calculator.to(Target.error(error));
    }
}
