package org.mrtf.compressor.arithmetic;

import java.io.OutputStream;
import java.util.List;
import java.util.stream.Stream;
import org.mrtf.api.Approximation;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Header;
import org.mrtf.codec.PartDescription;
import org.mrtf.codec.TileDescription;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.job.Assembly;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.job.TargetMessages;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.compressor.tile.TensorStorage;
import org.mrtf.linalg.Engine;
import org.mrtf.multires.MultiresTensor;

/**
 * Compresses a file of float64 tensors anew with no dense step, so that its size is no limit. Each tile keeps the
 * target for itself. Any other file is read as an array, since its promise is about values after rounding.
 */
public final class Recompression {
    /** The share of an error that quantising takes. The rest goes to truncation, and the two bounds add. */
    private static final double QUANTIZING_SHARE = 0.5;

    /** What float32 parts may add, relative to the norm. */
    private static final double SINGLE_PRECISION = 1e-6;

    private final OperandFile operands;
    private final Settings settings;
    private final Target target;

    public Recompression(OperandFile file, Settings settings) {
        this.operands = file;
        this.settings = settings.forArray(file.header().info());
        this.target = settings.target();
    }

    public static boolean applies(OperandFile file, Settings settings) {
        Header header = file.header();
        Target.Kind kind = settings.target().kind();
        boolean planned = kind == Target.Kind.ERROR || kind == Target.Kind.RMSE;
        // The planner for bytes needs dense values, and makes much smaller files where they fit.
        boolean fits = MemoryPlan.fits(header.tiling().tileShape(), ValueType.FLOAT64, settings.memory());
        boolean bytesOfDense = !settings.countsNumbers() && fits;
        return (kind == Target.Kind.RANK || (planned && settings.target().value() > 0 && !bytesOfDense))
                && settings.target().equals(settings.target().alone())
                && !settings.has(Option.TILE)
                && header.info().type() == ValueType.FLOAT64
                && !header.info().isPacked()
                && !header.info().declaresGaps()
                && (header.contractedModes().isEmpty()
                        || (settings.get(Option.BATCH).orElse(List.of()).size() <= 1
                                && settings.get(Option.EXT).orElse(List.of()).size() <= 1))
                && file.descriptions()
                        .noneMatch(tile -> tile.isDirect()
                                || tile.hasGaps()
                                || tile.hasCorrections()
                                || tile.hasClamp()
                                || (fits && !Operand.hasRanks(partRoles(tile), 1)));
    }

    private static Stream<List<Integer>> partRoles(TileDescription tile) {
        return tile.levels().stream().flatMap(level -> level.parts().stream()).map(PartDescription::roles);
    }

    public FileOverview write(OutputStream out) {
        Engine.preload();
        Header source = operands.header();
        settings.requireExtFits(source.tiling().tileShape());
        Header header = ResultTiles.headerLike(source, source.info().attributes())
                .withTarget(TargetMessages.of(target, source.info()))
                .withEditionLimit(settings.edition());
        return Assembly.of(header, out, MemoryPlan.tilesAtOnce(header), settings.progress(), this::tile);
    }

    private Shape cellsOf(Shape tile) {
        return operands.header().info().isComplex() ? tile.withSize(tile.modes() - 1, 1) : tile;
    }

    private CheckedTile tile(int number, Progress progress) {
        Operand operand = operands.tile(number).ofOrdinaryNorm();
        MultiresTensor tensor = operand.plainTensor().orElseThrow();
        Shape shape = tensor.shape();
        boolean keepsFormat =
                settings.get(Option.FORMAT).map(tensor.format().id()::equals).orElse(true);
        BaseFormat format =
                keepsFormat ? tensor.format() : settings.candidates(shape).get(0);
        Encoding encoding = settings.encoding();
        double norm = tensor.norm();
        Approximation<MultiresTensor> found;
        double tolerance;
        if (target.kind() == Target.Kind.RANK) {
            found = settings.solver()
                    .withProgress(progress)
                    .decompose(tensor, settings.grid(tensor), format, target.ranks());
            tolerance = 0.0099 * Math.max(found.error(), 1e-10 * norm);
        } else {
            double allowed = (1 - 1e-6)
                    * (target.kind() == Target.Kind.ERROR
                            ? target.value() * norm
                            : Norm.rootOfCount(cellsOf(shape))
                                    .times(target.value())
                                    .in(operand.exponent()));
            double reserved =
                    switch (encoding) {
                        case QUANTIZED -> QUANTIZING_SHARE * allowed;
                        case F32 -> Math.min(allowed / 2, SINGLE_PRECISION * norm);
                        case F64 -> 0;
                    };
            found = settings.rankPlanner(List.of(format))
                    .withProgress(progress)
                    .withinError(tensor, allowed - reserved);
            tolerance = Math.max(0, allowed - found.error());
        }
        return ResultTiles.bounded(
                TensorStorage.store(found.tensor(), encoding, tolerance, ValueType.FLOAT64, settings.policy()),
                found.error(),
                norm,
                operand);
    }
}
