package org.mrtf.compressor.tile;

import java.util.Optional;
import java.util.function.Function;
import org.mrtf.api.Progress;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.settings.Settings;

/**
 * Stores one tile within its allowance: as a tensor, or direct where that is smaller and the options allow it. The
 * result is measured on a reader's values, and depends on nothing but the arguments.
 */
public final class TileEncoder {
    /** No tensor is tried for an error this far below the values, which is near the tolerance between readers. */
    private static final double TIGHTEST = 1e-13;

    /** Far below the precision of float32, where only exact values will do. */
    private static final double TIGHTEST_SINGLE = 1e-9;

    /** Two components that are each within this share of a bound leave a complex value within it, even in float32. */
    private static final double COMPONENT_SHARE = (1 - 1e-6) / Math.sqrt(2);

    private final SourceTile source;
    private final Settings settings;
    private final Progress progress;
    private final DirectSearch direct;

    public TileEncoder(TileValues tile, Settings settings, Progress progress) {
        this.source = new SourceTile(tile, settings);
        this.settings = settings;
        this.progress = progress;
        this.direct = new DirectSearch(source, settings.policy().coding());
    }

    /** The best tile. Where the options rule out every way to keep to the allowance, it is the closest one. */
    public CheckedTile encode(Allowance allowance) {
        TileTrial trial;
        if (settings.allowsDirect() && source.statistics().isConstant() && isExactAsDouble()) {
            trial = constant(allowance);
        } else if (allowance instanceof Allowance.Total total) {
            trial = withinError(total.error());
        } else if (allowance instanceof Allowance.Pointwise pointwise) {
            trial = withinBound(pointwise.bound());
        } else if (allowance instanceof Allowance.Size size) {
            trial = withinBytes(size.bytes());
        } else {
            trial = search(TensorSearch::atRanks);
        }
        return trial.checked();
    }

    /** The gaps of the values, for a tile that is made elsewhere. */
    public Gaps gaps() {
        return source.gaps();
    }

    /** The range to which a tile of these values is clamped where that is needed, if any. */
    public Optional<ValidRange> range() {
        return source.range();
    }

    /** The values as they are in a direct tile, unless a sample shows that it would take more than so many bytes. */
    public Optional<EncodedTile> losslessBelow(long bytes) {
        return direct.mightBeat(bytes, 0) ? Optional.of(direct.withinBound(0)) : Optional.empty();
    }

    /** The size of the smallest tile that there is for these values. */
    public long leastBytes() {
        return blank().byteSize();
    }

    /** The values as a tensor would see them, in a new array and in units of 2^{@link #exponent}. */
    public double[] filledValues() {
        return source.denseValues();
    }

    public int exponent() {
        return source.exponent();
    }

    private boolean isExactAsDouble() {
        return source.type().isFloat() || source.statistics().largest() < 0x1p53;
    }

    private TileTrial constant(Allowance allowance) {
        EncodedTile exact = direct.withinBound(0);
        return source.check(
                allowance instanceof Allowance.Size size && exact.byteSize() > size.bytes() ? blank() : exact);
    }

    private TileTrial withinError(Norm budget) {
        MeanTile mean = new MeanTile(source, settings);
        if (!mean.error().isAtMost(budget)) {
            return searchWithin(budget);
        }
        // No result may be worse than the mean, even where the mean itself cannot be stored. A constant that must be a
        // tensor cannot be exact, and keeps to the budget instead.
        Norm limit = source.statistics().isConstant()
                        && isExactAsDouble()
                        && mean.error().isZero()
                ? budget
                : mean.error();
        return mean.within(limit, budget).orElseGet(() -> searchWithin(limit));
    }

    private TileTrial searchWithin(Norm budget) {
        if (!settings.allowsDirect()) {
            TileTrial tensor = search(tensors -> tensors.withinError(budget));
            // A given depth rules out a direct tile, but not the target: corrections reach what no tensor does.
            return tensor.isWithin(budget) || !settings.leavesStorageOpen() ? tensor : correctedWithin(budget);
        }
        if (isBeyondTensors(budget)) {
            return direct.withinError(budget);
        }
        TileTrial tensor = search(tensors -> tensors.withinError(budget));
        if (!tensor.isWithin(budget)) {
            return direct.withinError(budget);
        }
        if (settings.cost() == Cost.NUMBERS) {
            return savesNumbers(tensor.checked().tile()) ? tensor : direct.withinError(budget);
        }
        boolean skips = direct.cannotCompeteWith(
                tensor.bytes(), settings.bounds(source.values().count()).directRate());
        if (skips || !direct.mightBeat(tensor.bytes(), direct.boundFor(budget))) {
            return tensor;
        }
        TileTrial directTile = direct.withinError(budget);
        return directTile.bytes() < tensor.bytes() ? directTile : tensor;
    }

    private TileTrial correctedWithin(Norm budget) {
        double rmse = budget.dividedBy(Math.sqrt(source.values().count())).value();
        return source.check(correctedTensor(Math.min(Double.MAX_VALUE / 4, rmse / 2)));
    }

    private boolean isBeyondTensors(Norm budget) {
        double share = budget.over(Norm.of(source.statistics().largest()));
        if (!source.type().isFloat()) {
            return share < TIGHTEST || budget.value() < 1;
        }
        return share < (source.type() == ValueType.FLOAT64 ? TIGHTEST : TIGHTEST_SINGLE);
    }

    private TileTrial withinBound(double cellBound) {
        double bound = source.info().isComplex() ? COMPONENT_SHARE * cellBound : cellBound;
        TileTrial trial = source.check(unchecked(bound));
        return trial.isWithin(cellBound) || !settings.allowsDirect() ? trial : source.check(direct.withinBound(bound));
    }

    /** The best tile within a bound on every real value, for a caller who checks each cell itself. */
    public EncodedTile unchecked(double bound) {
        if (!settings.allowsDirect()) {
            return correctedTensor(bound);
        }
        boolean exact = source.statistics().isConstant() || (source.type().isFloat() ? bound == 0 : bound < 1);
        return exact ? direct.withinBound(bound) : smallestWithin(bound);
    }

    private EncodedTile smallestWithin(double bound) {
        if (settings.cost() == Cost.NUMBERS) {
            EncodedTile tensor = correctedTensor(bound);
            return savesNumbers(tensor) ? tensor : direct.withinBound(bound);
        }
        // Prediction takes one pass where a tensor and its corrections take four, and is seldom much larger.
        if (settings.effort() == Effort.FAST) {
            return direct.withinBound(bound);
        }
        EncodedTile tensor =
                correctedTensor(bound, settings.effort() == Effort.NORMAL).orElse(null);
        if (tensor != null && !direct.mightBeat(tensor.byteSize(), bound)) {
            return tensor;
        }
        EncodedTile directTile = direct.smallestWithinBound(bound);
        return tensor == null || directTile.byteSize() <= tensor.byteSize() ? directTile : tensor;
    }

    private EncodedTile correctedTensor(double bound) {
        return correctedTensor(bound, false).orElseThrow();
    }

    private Optional<EncodedTile> correctedTensor(double bound, boolean mayYield) {
        return TensorSearch.run(
                source.withoutSpikes(bound), settings, progress, tensors -> tensors.withinBound(bound, mayYield));
    }

    private TileTrial withinBytes(long bytes) {
        if (settings.allowsDirect() && settings.cost() == Cost.BYTES && direct.mightBeat(bytes, 0)) {
            EncodedTile lossless = direct.withinBound(0);
            if (lossless.byteSize() <= bytes) {
                return source.check(lossless);
            }
        }
        EncodedTile blank = blank();
        return search(tensors ->
                        tensors.withinBytes(bytes, source.withClamp(blank).byteSize()))
                .orElseGet(() -> source.check(blank));
    }

    private boolean savesNumbers(EncodedTile tensor) {
        return tensor.describe().numbers() < source.values().count();
    }

    private EncodedTile blank() {
        return source.blank(
                settings.givenGrid(source.shape()),
                settings.candidates(source.shape()).get(0));
    }

    private <T> T search(Function<TensorSearch, T> search) {
        return TensorSearch.run(source, settings, progress, search);
    }
}
