package org.mrtf.compressor.arithmetic;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Approximation;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Gaps;
import org.mrtf.codec.Header;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.measure.RegionInfo;
import org.mrtf.compressor.measure.Statistics;
import org.mrtf.compressor.read.Selection;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.SearchPolicy;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.CheckedTile;
import org.mrtf.compressor.tile.TensorStorage;
import org.mrtf.compressor.tile.TileEncoder;
import org.mrtf.compressor.tile.TileValues;
import org.mrtf.multires.MultiresTensor;

/**
 * Turns the results of arithmetic into tiles, within a target if there is one. Each tile keeps the relative error, so
 * the whole does too. A tensor is rounded in compressed form, and its bound is what was discarded; anything else is
 * compressed as a dense array.
 */
public final class ResultTiles {
    /** The share of the error that goes to lowering the ranks of a tensor that is then quantised. */
    private static final double ROUNDING_SHARE = 0.3;

    private static final int LEAST_EXPONENT = -2000;

    private final @Nullable Target target;
    private final int edition;
    private final BaseFormats formats;
    private final boolean coded;

    /**
     * Prepares for one tile.
     *
     * @param coded whether to spend the error on few bytes, and not on few numbers
     */
    public ResultTiles(@Nullable Target target, int edition, BaseFormats formats, boolean coded) {
        this.edition = edition;
        this.target = target;
        this.formats = formats;
        this.coded = coded;
    }

    /** The header of a float64 result with an operand's shape and tiles. */
    public static Header headerLike(Header operand, Map<String, Attribute> attributes) {
        return Header.of(Selection.physical(operand.info()).withAttributes(attributes))
                .withTileShape(operand.tiling().tileShape())
                .withContractedModes(operand.contractedModes());
    }

    public CheckedTile of(Operand result) {
        if (target != null && target.kind() == Target.Kind.RANK && !result.hasRanks()) {
            return ofDense(result.denseOnly());
        }
        MultiresTensor tensor = result.tensor();
        if (tensor == null || (result.hasGaps() && target != null)) {
            return ofDense(result);
        }
        double norm = tensor.norm();
        if (target == null) {
            CheckedTile exact = bounded(store(tensor, Encoding.F64, 0), 0, norm, result);
            return result.hasGaps() ? withGaps(exact, result) : exact;
        }
        if (target.kind() == Target.Kind.RANK) {
            Approximation<MultiresTensor> rounded = tensor.round(target.ranks());
            return bounded(store(rounded.tensor(), Encoding.F64, 0), rounded.error(), norm, result);
        }
        return finish(tensor.round(roundingError()), norm, result);
    }

    /** The product of two operands, which under an error target need never be formed exactly. */
    public CheckedTile ofProduct(Operand first, Operand second) {
        MultiresTensor left = first.plainTensor().orElse(null);
        MultiresTensor right = second.plainTensor().orElse(null);
        if (target == null
                || target.kind() != Target.Kind.ERROR
                || left == null
                || right == null
                || !first.multipliesCheaply(second)) {
            return of(first.times(second));
        }
        Approximation<MultiresTensor> product = left.hadamard(right, roundingError());
        double leastNorm = Math.max(product.tensor().norm() - product.error(), product.error() / roundingError());
        return finish(product, leastNorm, Operand.of(product.tensor(), first.exponent() + second.exponent()));
    }

    private double relativeError() {
        return Objects.requireNonNull(target).value() * (1 - 1e-9);
    }

    private double roundingError() {
        return Math.max(Operand.NOISE, relativeError() * (coded ? ROUNDING_SHARE : 1));
    }

    private CheckedTile finish(Approximation<MultiresTensor> rounded, double norm, Operand result) {
        // Rounding reports floating-point noise as discarded even when it was asked for less than that.
        double spent =
                Math.min(rounded.error(), rounded.error() <= 10 * Operand.NOISE * norm ? relativeError() * norm : norm);
        double left = relativeError() * norm - spent;
        if (coded && left > 0) {
            Approximation<EncodedTile> quantized = store(rounded.tensor(), Encoding.QUANTIZED, left);
            if (quantized.error() <= left) {
                return bounded(quantized, spent, norm, result);
            }
        }
        return bounded(store(rounded.tensor(), Encoding.F64, 0), spent, norm, result);
    }

    private Approximation<EncodedTile> store(MultiresTensor tensor, Encoding encoding, double tolerance) {
        return TensorStorage.store(
                tensor, encoding, tolerance, ValueType.FLOAT64, new SearchPolicy(Effort.NORMAL, edition));
    }

    /** A tile whose error is at most what was discarded before it was stored, and in storing it. */
    static CheckedTile bounded(Approximation<EncodedTile> stored, double discarded, double norm, Operand result) {
        int exponent = Math.max(LEAST_EXPONENT, result.exponent());
        Norm size = new Norm(norm, exponent);
        requireInRange(size, result.shape());
        return new CheckedTile(
                exponent == 0 || norm == 0 ? stored.tensor() : stored.tensor().withExponent(exponent),
                Statistics.ofNorm(size),
                Deviation.atMost(new Norm(discarded + stored.error(), exponent)));
    }

    static void requireInRange(Norm norm, Shape shape) {
        if (!Double.isFinite(norm.over(Norm.rootOfCount(shape)))) {
            throw tooLarge();
        }
    }

    static MrtfException tooLarge() {
        return new MrtfException("the result is too large for float64; scale the operands down first");
    }

    private static CheckedTile withGaps(CheckedTile plain, Operand result) {
        Gaps gaps = Gaps.find(TypedArray.of(result.dense(), ValueType.FLOAT64), List.of());
        return new CheckedTile(plain.tile().withGaps(gaps), plain.original(), plain.deviation());
    }

    private CheckedTile ofDense(Operand result) {
        TypedArray values = TypedArray.of(result.dense(), ValueType.FLOAT64);
        TileValues tile = TileValues.of(values, RegionInfo.of(ArrayInfo.of(result.shape(), ValueType.FLOAT64)));
        Statistics statistics = tile.statistics();
        if (!result.hasGaps() && statistics.count() < values.count()) {
            throw tooLarge();
        }
        MultiresTensor like = result.tensor();
        Settings settings = new Settings(target == null ? Target.maxError(0) : target)
                .withFormats(formats)
                .with(Option.EDITION, edition)
                .with(Option.KEEPS_RANGE, false)
                .with(Option.COST, coded ? Cost.BYTES : Cost.NUMBERS);
        if (like != null && settings.target().kind() == Target.Kind.RANK) {
            settings = settings.with(Option.FORMAT, like.format().id())
                    .with(Option.DEPTH, like.grid().depth())
                    .with(Option.EXT, like.grid().extKinds())
                    .withBatch(like.grid().batches());
        }
        Allowance allowance = target == null
                ? new Allowance.Pointwise(0)
                : target.kind() == Target.Kind.RANK
                        ? new Allowance.GivenRanks()
                        : new Allowance.Total(statistics.norm().times(relativeError()));
        return new TileEncoder(tile, settings, Progress.NONE).encode(allowance);
    }
}
