package org.mrtf.cli.options;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormats;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.SolverKind;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code compress}. The command on a cluster shares them, so one that is added here serves both. */
public final class CompressOptions {
    @Mixin
    private final TargetOptions targets = new TargetOptions();

    @Mixin
    private final InputOptions reading = new InputOptions();

    @Mixin
    private final OutputOptions destination = new OutputOptions();

    @Mixin
    private final EditionOption edition = new EditionOption();

    @Mixin
    private final SummaryOptions outcome = new SummaryOptions();

    @Option(
            names = "--for",
            paramLabel = "PATTERN:TARGET=VALUE",
            order = 9,
            description =
                    "Another target for the variables that match, such as 'Q*:rmse=0.1,keep-zeros'. May be repeated.")
    private List<String> overrides = new ArrayList<>();

    @Option(
            names = "--minimize",
            paramLabel = "bytes|numbers",
            order = 10,
            description = "The file's size (default), or the stored numbers, which are what arithmetic costs.")
    private Cost cost = Cost.BYTES;

    @Option(
            names = "--effort",
            paramLabel = "fast|normal|best",
            order = 10,
            description = "How much time goes into making the file small (default: normal).")
    private Effort effort = Effort.NORMAL;

    @Option(names = "--format", paramLabel = "ID", order = 11, description = "The base format; see 'mrtf formats'.")
    private @Nullable String format;

    @Option(names = "--depth", paramLabel = "L", order = 12, description = "The number of levels below the finest.")
    private @Nullable Integer depth;

    @Option(
            names = "--batch",
            paramLabel = "B[,B...]",
            order = 13,
            description = "How much finer each level is than the last, in all modes or in each.")
    private @Nullable String batch;

    @Option(
            names = "--ext",
            paramLabel = "KIND[,KIND...]",
            order = 13,
            description = "How a level is extended, in all modes or in each: block (default), cosine or auto.")
    private @Nullable String ext;

    @Option(
            names = "--solver",
            paramLabel = "NAME",
            order = 14,
            description = "fast (default), alternating or levelwise.")
    private @Nullable SolverKind solver;

    @Option(names = "--sweeps", paramLabel = "M", order = 15, description = "The sweeps (default: while they pay).")
    private @Nullable Integer sweeps;

    @Option(names = "--encoding", paramLabel = "NAME", order = 16, description = "quantized, f32 or f64.")
    private @Nullable Encoding encoding;

    @Option(names = "--tile", paramLabel = "N,N,...", order = 17, description = "The size of independent tiles.")
    private @Nullable String tile;

    @Option(
            names = "--memory",
            paramLabel = "SIZE",
            order = 18,
            description = "The working memory, such as 512M. A larger array is tiled and streamed.")
    private @Nullable String memory;

    public Compressor compressor() {
        if (format != null) {
            BaseFormats formats = BaseFormats.installed();
            String id = format;
            var unused = UsageException.checking(() -> formats.get(id));
        }
        return UsageException.checking(this::configured).replacing(destination.replaces());
    }

    public InputOptions reading() {
        return reading;
    }

    public SummaryOptions summary() {
        return outcome;
    }

    private Compressor configured() {
        Compressor compressor = Compressor.to(targets.target())
                .minimizing(cost)
                .withEffort(effort)
                .withEdition(edition.value());
        for (String override : overrides) {
            PatternTarget given = PatternTarget.parse(override);
            compressor = compressor.withTargetFor(
                    given.pattern(), given.keepingZerosIf(targets.target().keepsZeros()));
        }
        if (format != null) {
            compressor = compressor.withFormat(format);
        }
        if (depth != null) {
            compressor = compressor.withDepth(depth);
        }
        if (batch != null) {
            compressor = compressor.withBatch(OptionValues.factors("--batch", batch));
        }
        if (ext != null) {
            compressor = compressor.withExt(OptionValues.extKinds(ext));
        }
        if (solver != null) {
            compressor = compressor.withSolver(solver);
        }
        if (sweeps != null) {
            compressor = compressor.withSweeps(sweeps);
        }
        if (encoding != null) {
            compressor = compressor.withEncoding(encoding);
        }
        if (tile != null) {
            compressor = compressor.withTile(OptionValues.sizes("--tile", tile));
        }
        return memory == null ? compressor : compressor.withMemory(OptionValues.bytes("--memory", memory));
    }
}
