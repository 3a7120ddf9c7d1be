package org.mrtf.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An immutable tensor in a base format. The other operand of an operation has the same shape, and a format that {@link
 * BaseFormat#combinesWith combines with} this one's; anything else is an {@link IllegalArgumentException}.
 */
public interface BaseTensor {
    /** The format, in the variant that this tensor has. */
    BaseFormat format();

    Shape shape();

    /** The ranks, in the order in which a {@link Truncation} caps them. */
    Ranks ranks();

    /** Everything that is stored, in a fixed order. */
    List<Part> parts();

    /** Expands the whole tensor. */
    DenseTensor toDense();

    /** The exact sum. */
    BaseTensor add(BaseTensor other);

    /** The tensor times a number. */
    BaseTensor scale(double factor);

    /** The exact entrywise product. */
    BaseTensor hadamard(BaseTensor other);

    /** The sum of the entrywise product. */
    double inner(BaseTensor other);

    /** Applies a linear map along a mode. No rank rises. */
    BaseTensor mapMode(int mode, ModeMap map);

    /** Lowers the ranks without expanding. The result stays within the tolerance unless a rank cap forbids it. */
    Approximation<BaseTensor> round(Truncation truncation);

    /** The sum, truncated. An override need never form the exact sum. */
    default Approximation<BaseTensor> add(BaseTensor other, Truncation truncation) {
        return add(other).round(truncation);
    }

    /** The entrywise product, truncated. An override need never form the exact product. */
    default Approximation<BaseTensor> hadamard(BaseTensor other, Truncation truncation) {
        return hadamard(other).round(truncation);
    }

    /** The Frobenius norm. The default is noise below 1e-8 of terms that cancel; orthogonalise where you can. */
    default double norm() {
        return Math.sqrt(Math.max(0, inner(this)));
    }

    /** Applies one map along each mode, which is how ext and ave reach a format. */
    default BaseTensor mapModes(List<ModeMap> maps) {
        if (maps.size() != shape().modes()) {
            throw new IllegalArgumentException(maps.size() + " maps do not fit shape " + shape());
        }
        // Shrinking first keeps what lies between small.
        List<Integer> order = new ArrayList<>();
        for (int mode = 0; mode < maps.size(); mode++) {
            order.add(maps.get(mode).outputSize() < maps.get(mode).inputSize() ? 0 : order.size(), mode);
        }
        BaseTensor mapped = this;
        for (int mode : order) {
            mapped = mapped.mapMode(mode, maps.get(mode));
        }
        return mapped;
    }

    /** A region, still compressed. */
    default BaseTensor slice(Region region) {
        region.requireInside(shape());
        return mapModes(IntStream.range(0, shape().modes())
                .mapToObj(mode -> ModeMap.select(
                        shape().intSize(mode),
                        IntStream.range((int) region.start(mode), (int) region.end(mode))
                                .toArray()))
                .toList());
    }

    /** The value at one index. */
    default double entry(long... index) {
        long[] ones = new long[index.length];
        Arrays.fill(ones, 1);
        return slice(Region.of(index, Shape.of(ones))).toDense().values().get(0);
    }

    /** Contracts a mode with a vector. The mode stays, with size 1. */
    default BaseTensor contract(int mode, double... vector) {
        return mapMode(mode, ModeMap.contraction(vector));
    }

    /**
     * Hands the parts of this tensor, or of an equal one, to a quantiser, with weights that balance their errors. The
     * default finds the weights by experiment. An override can do better: quantise a part, fit the rest to the result,
     * and go on.
     */
    default void quantize(Quantizer quantizer) {
        Sensitivities.quantize(this, quantizer);
    }

    /** The number of stored numbers. */
    default long numbers() {
        return parts().stream().mapToLong(part -> part.values().count()).sum();
    }
}
