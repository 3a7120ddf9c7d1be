package org.mrtf.compressor.tile;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.mrtf.api.Approximation;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Progress;
import org.mrtf.api.internal.Workspace;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.EncodedTile;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.plan.BytePlan;
import org.mrtf.compressor.plan.BytePlanner;
import org.mrtf.compressor.plan.PlannedValues;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.multires.RankPlanner;

/** Finds the tensor for a tile under each kind of allowance. What it returns is its best, which may fall short. */
final class TensorSearch {
    private static final int ATTEMPTS = 6;

    /** Quantising at 13.5 % of the truncation error adds under 1 % to the total. */
    private static final double QUANTIZING_SHARE = 0.135;

    /** About the bytes of one quantised number. */
    private static final double QUANTIZED_BYTES = 0.75;

    /** About the bytes that name and describe the parts of a few levels. */
    private static final long PART_MESSAGES = 400;

    private final SourceTile source;
    private final Settings settings;
    private final Progress progress;
    private final PlannedValues planned;
    private final DenseTensor dense;

    private TensorSearch(SourceTile source, Settings settings, Progress progress, Workspace workspace) {
        this.source = source;
        this.settings = settings;
        this.progress = progress;
        // The solvers of levels pass over the values many times, for which the native engine reads them in place.
        boolean solved = settings.countsNumbers() || settings.target().kind() == Target.Kind.RANK;
        this.planned = solved
                ? PlannedValues.kept(source.dense(workspace))
                : PlannedValues.disposable(source.shape(), source.denseValues());
        this.dense = planned.tensor();
    }

    /** Runs one search, whose float64 copy of the tile is then free for the next. */
    static <T> T run(SourceTile source, Settings settings, Progress progress, Function<TensorSearch, T> search) {
        try (Workspace workspace = new Workspace()) {
            return search.apply(new TensorSearch(source, settings, progress, workspace));
        }
    }

    TileTrial atRanks() {
        Approximation<MultiresTensor> found = settings.solver()
                .withProgress(progress)
                .decompose(
                        dense,
                        settings.grid(dense),
                        settings.candidates(dense.shape()).get(0),
                        settings.target().ranks());
        if (settings.encoding() != Encoding.QUANTIZED) {
            return source.checkTensor(store(found.tensor(), 0));
        }
        EncodedTile plain = TensorStorage.store(found.tensor(), Encoding.F64, 0, source.type(), settings.policy())
                .tensor();
        Norm error = source.checkTensor(plain).error();
        double tolerance = QUANTIZING_SHARE * Math.max(found.error(), 1e-12 * dense.norm());
        TileTrial trial = source.checkTensor(store(found.tensor(), tolerance));
        for (int attempt = 1; attempt < ATTEMPTS && !trial.error().isAtMost(error.times(1.01)); attempt++) {
            tolerance /= 2;
            trial = source.checkTensor(store(found.tensor(), tolerance));
        }
        return trial;
    }

    TileTrial withinError(Norm budget) {
        double allowed = budget.in(source.exponent());
        if (settings.countsNumbers()) {
            return fewestNumbers(budget, beforeRounding(allowed));
        }
        // Room is left for other readers. Clamps and replaced cells only bring values nearer to the original's.
        double tolerance = 1.5 * DecodedTile.TOLERANCE * source.largest() * Math.sqrt(dense.count());
        tolerance = tolerance < 1e-6 * allowed ? 0 : 1.5 * DecodedTile.TOLERANCE * dense.norm();
        double aim = allowed - Math.max(1e-6 * allowed, Math.min(0.75 * allowed, tolerance));
        return source.check(
                bytePlanner().plan(planned, allowed, !source.type().isFloat()).within(aim, source::measure));
    }

    /** Plans ranks for an ever lower error, until the decoded tile is within the budget or that no longer helps. */
    private TileTrial fewestNumbers(Norm budget, double firstAim) {
        double share = settings.encoding() == Encoding.QUANTIZED ? QUANTIZING_SHARE : 0;
        double aim = firstAim;
        ToDoubleFunction<MultiresTensor> used = tensor ->
                source.checkTensor(store(tensor, share * firstAim)).error().over(budget);
        Approximation<MultiresTensor> found = source.type().isFloat()
                ? rankPlanner().withinError(dense, aim * (1 - share * share))
                : rankPlanner().withinError(dense, aim * (1 - share * share), used);
        TileTrial trial = source.checkTensor(store(found.tensor(), share * aim));
        for (int attempt = 1; attempt < ATTEMPTS && aim > 0 && !trial.isWithin(budget); attempt++) {
            double excess = trial.error().over(budget) + Norm.of(trial.slack()).over(budget);
            aim *= Math.max(0.25, (1 - 0.001 * Math.pow(3, attempt)) / excess);
            found = rankPlanner().withinError(dense, aim * (1 - share * share));
            TileTrial next = source.checkTensor(store(found.tensor(), share * aim));
            if (excess > 2 && next.error().over(trial.error()) > 0.9) {
                return next.error().isAtMost(trial.error()) ? next : trial;
            }
            trial = next;
        }
        return trial;
    }

    /** The error to aim at, so that it is within the allowed one after rounding to whole numbers. */
    private double beforeRounding(double allowed) {
        if (source.type().isFloat() || source.exponent() != 0) {
            return allowed * (1 - 1e-6);
        }
        double count = (double) source.statistics().count();
        // Rounding adds a twelfth to the variance, give or take its own spread. Errors far below a half vanish in it.
        double variance = (allowed * allowed - 2 * allowed - 1) / count - 1.0 / 12;
        double small = Math.min(0.2, 0.5 / Math.sqrt(2 * Math.log(Math.max(2, count / (allowed * allowed + 0.1)))));
        return Math.sqrt(count * Math.max(variance, small * small));
    }

    /** The most accurate tile that takes at most the given bytes, of which the blank tile's are needed anyway. */
    Optional<TileTrial> withinBytes(long bytes, long blankBytes) {
        boolean counted = settings.countsNumbers();
        double width = counted ? bytesPerNumber() : 1;
        long room = (long) ((bytes - blankBytes - (counted ? Math.min(bytes / 4, PART_MESSAGES) : 0)) / width);
        for (int attempt = 0; attempt < ATTEMPTS && room > 0; attempt++) {
            EncodedTile tile = source.complete(
                    counted
                            ? withinNumbers(room)
                            : TensorStorage.tile(bytePlanner().withinBytes(dense, room), source.type()));
            long size = source.withClamp(tile).byteSize();
            if (size <= bytes) {
                return Optional.of(source.checkClamped(tile));
            }
            // Ranks are whole numbers, so only a budget below what was used is sure to give a smaller tensor.
            long used = counted ? Math.min(room, tile.describe().numbers()) : room;
            double excess = (double) (size - bytes) * (1 + attempt / 2.0);
            double payload =
                    counted && settings.encoding() == Encoding.QUANTIZED ? (double) tile.byteSize() : used * width;
            room = (long) (used * Math.max(0.5, 1 - excess / payload));
        }
        return Optional.empty();
    }

    private double bytesPerNumber() {
        return switch (settings.encoding()) {
            case F64 -> Double.BYTES;
            case F32 -> Float.BYTES;
            case QUANTIZED -> QUANTIZED_BYTES;
        };
    }

    private EncodedTile withinNumbers(long numbers) {
        Approximation<MultiresTensor> found = rankPlanner().withinNumbers(dense, numbers);
        return store(found.tensor(), QUANTIZING_SHARE * Math.max(found.error(), 1e-12 * dense.norm()));
    }

    /**
     * A tensor and the corrections that bring every cell within a bound.
     *
     * @param mayYield whether to give nothing where a sample shows that a direct tile is smaller
     */
    Optional<EncodedTile> withinBound(double bound, boolean mayYield) {
        double reach = source.type().isFloat() ? bound : Math.floor(bound) + 0.5;
        // A bound may be so far from the values that it is no ordinary number in their unit.
        double largest = source.largest();
        double halfStep = Math.max(1e-8 * largest, Math.min(16 * largest, Math.scalb(reach, -source.exponent())));
        double root = Math.sqrt(dense.count());
        if (settings.countsNumbers()) {
            // Corrections are numbers too, so under that cost the tensor itself must come close to the bound.
            double aim = halfStep * root * (settings.cost() == Cost.NUMBERS ? 0.3 : 4);
            MultiresTensor found = rankPlanner().withinError(dense, aim).tensor();
            return Optional.of(source.corrected(store(found, QUANTIZING_SHARE * aim), bound));
        }
        double usual = CorrectionBalance.USUAL * halfStep * root;
        Optional<BytePlan> found = mayYield
                ? bytePlanner().planUnlessDirect(planned, usual, halfStep)
                : Optional.of(bytePlanner().plan(planned, usual, false));
        return found.map(plan -> CorrectionBalance.best(
                share -> source.corrected(TensorStorage.tile(plan.near(share * halfStep * root), source.type()), bound),
                settings.bounds(dense.count())));
    }

    private RankPlanner rankPlanner() {
        return settings.rankPlanner(settings.candidates(dense.shape())).withProgress(progress);
    }

    private BytePlanner bytePlanner() {
        return new BytePlanner(settings, progress);
    }

    private EncodedTile store(MultiresTensor tensor, double tolerance) {
        return TensorStorage.store(tensor, settings.encoding(), tolerance, source.type(), settings.policy())
                .tensor();
    }
}
