package org.mrtf.compressor.arithmetic;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Ranks;
import org.mrtf.api.Shape;
import org.mrtf.api.Truncation;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.multires.MultiresTensor;

/**
 * The physical values of one box, in arithmetic: a tensor where they are one, and in any case dense values on demand.
 * Gaps are NaN or infinite among the dense values, so IEEE arithmetic carries them along.
 *
 * @param tensor the values, in units of 2^exponent and with anything at all under the gaps
 */
public record Operand(
        Shape shape, @Nullable MultiresTensor tensor, int exponent, boolean hasGaps, Supplier<DenseTensor> values) {
    /** Below this many numbers, no operation is costly enough to leave the compressed form for. */
    private static final long FEW_NUMBERS = 1 << 18;

    /** The floating-point error of a factorisation, relative to the norm. */
    static final double NOISE = 1e-14;

    public static Operand of(MultiresTensor tensor, int exponent) {
        return new Operand(tensor.shape(), tensor, exponent, false, () -> {
            DenseTensor dense = tensor.toDense();
            return exponent == 0 ? dense : timesPowerOfTwo(dense, exponent);
        });
    }

    static DenseTensor timesPowerOfTwo(DenseTensor values, int exponent) {
        double[] scaled = values.toArray();
        Arrays.setAll(scaled, i -> Math.scalb(scaled[i], exponent));
        return DenseTensor.wrap(values.shape(), scaled);
    }

    boolean fitsDense() {
        return MemoryPlan.fits(shape, ValueType.FLOAT64, Runtime.getRuntime().maxMemory());
    }

    DenseTensor dense() {
        if (!fitsDense()) {
            throw new MrtfException("this needs a dense tile of " + shape
                    + ", which does not fit the memory; compress the operands with the same, smaller --tile");
        }
        return values.get();
    }

    /** The tensor, if it stands for the values alone. */
    Optional<MultiresTensor> plainTensor() {
        return Optional.ofNullable(hasGaps ? null : tensor);
    }

    /** Whether a cap on ranks means anything for the tensor. It does not for a Tucker core without factors. */
    boolean hasRanks() {
        return tensor != null
                && hasRanks(
                        tensor.levels().stream()
                                .flatMap(Optional::stream)
                                .flatMap(level -> level.parts().stream())
                                .map(Part::roles),
                        shape.modes());
    }

    /** Whether every part has a rank, and is dense in at most so many modes. Each is given by the roles of its axes. */
    static boolean hasRanks(Stream<List<Integer>> parts, int denseModes) {
        return parts.allMatch(roles ->
                roles.contains(Part.RANK) && roles.size() - Collections.frequency(roles, Part.RANK) <= denseModes);
    }

    /** The same values in a unit in which the tensor's norm can be squared, which one of many modes may not allow. */
    Operand ofOrdinaryNorm() {
        int unit = tensor == null ? 0 : Norm.of(tensor.norm()).unit();
        return tensor == null ? this : new Operand(shape, inUnit(tensor, -unit), exponent + unit, hasGaps, values);
    }

    Operand denseOnly() {
        return new Operand(shape, null, 0, hasGaps, values);
    }

    /** These values without references to their operands, so that a long sum does not keep every term in memory. */
    Operand detached() {
        if (tensor != null && !hasGaps && !(fitsDense() && tensor.numbers() > Math.max(FEW_NUMBERS, shape.count()))) {
            return of(tensor, exponent);
        }
        DenseTensor dense = dense();
        return new Operand(shape, null, 0, hasGaps, () -> dense);
    }

    public Operand withoutNoise() {
        return tensor == null ? this : new Operand(shape, tensor.round(NOISE).tensor(), exponent, hasGaps, values);
    }

    public Operand plus(Operand other) {
        int common = Math.max(exponent, other.exponent);
        MultiresTensor sum = tensor == null || other.tensor == null || isCostlyToConvert(tensor, other.tensor)
                ? null
                : inUnit(tensor, exponent - common).add(inUnit(other.tensor, other.exponent - common));
        return new Operand(shape, sum, common, hasGaps || other.hasGaps, () -> dense().add(other.dense()));
    }

    private static MultiresTensor inUnit(MultiresTensor tensor, int shift) {
        return shift == 0 ? tensor : tensor.scale(Math.scalb(1.0, shift));
    }

    public Operand times(double factor) {
        int unit = Norm.of(Math.abs(factor)).unit();
        return new Operand(
                shape,
                tensor == null ? null : tensor.scale(Math.scalb(factor, -unit)),
                exponent + unit,
                hasGaps,
                () -> dense().scale(factor));
    }

    /** The exact entrywise product. */
    Operand times(Operand other) {
        MultiresTensor product = tensor == null || other.tensor == null || !multipliesCheaply(other)
                ? null
                : tensor.hadamard(other.tensor);
        return new Operand(
                shape,
                product,
                exponent + other.exponent,
                hasGaps || other.hasGaps,
                () -> dense().hadamard(other.dense()));
    }

    /** Whether both are tensors, and their product, whose ranks multiply, is not far larger than its dense values. */
    boolean multipliesCheaply(Operand other) {
        if (tensor == null || other.tensor == null || isCostlyToConvert(tensor, other.tensor)) {
            return false;
        }
        double rank = other.tensor.ranks().stream().mapToDouble(Ranks::max).sum();
        double numbers = tensor.levels().stream()
                .flatMap(Optional::stream)
                .flatMap(level -> level.parts().stream())
                .mapToDouble(part -> part.values().count() * Math.pow(rank, (double) rankAxes(part)))
                .sum();
        return !fitsDense() || numbers < (double) Math.max(shape.count(), 16 * FEW_NUMBERS);
    }

    private static long rankAxes(Part part) {
        return IntStream.range(0, part.roles().size())
                .filter(axis ->
                        part.roles().get(axis) == Part.RANK && part.shape().size(axis) > 1)
                .count();
    }

    /** An exact conversion of a tensor with many numbers ends at full rank, slowly. */
    private boolean isCostlyToConvert(MultiresTensor first, MultiresTensor second) {
        return !first.format().combinesWith(second.format()) && fitsDense() && hasManyNumbers(second.numbers(), shape);
    }

    static boolean hasManyNumbers(long numbers, Shape shape) {
        return numbers > Math.max(FEW_NUMBERS, shape.count() / 50);
    }

    Operand contract(int mode, double[] vector) {
        double largest = Arrays.stream(vector).map(Math::abs).max().orElseThrow();
        int unit = Norm.of(largest).unit();
        double[] scaled =
                Arrays.stream(vector).map(value -> Math.scalb(value, -unit)).toArray();
        return new Operand(
                shape.withSize(mode, 1),
                tensor == null ? null : tensor.contract(mode, scaled),
                exponent + unit,
                hasGaps,
                () -> dense().mapAxis(mode, ModeMap.contraction(vector)));
    }

    /** These values as a tensor of a format, found through a dense one. Gaps have zeros under them. */
    Operand convertedTo(BaseFormat format) {
        DenseTensor known = withoutGaps(dense());
        int unit = unitOf(known);
        DenseTensor scaled = unit == 0 ? known : timesPowerOfTwo(known, -unit);
        BaseTensor exact = format.approximate(scaled, Truncation.toTolerance(NOISE * scaled.norm()))
                .tensor();
        return new Operand(shape, MultiresTensor.of(exact), unit, hasGaps, values);
    }

    private static int unitOf(DenseTensor values) {
        return Norm.of(Arrays.stream(values.toArray()).map(Math::abs).max().orElseThrow())
                .unit();
    }

    Norm norm() {
        return plainTensor()
                .map(plain -> new Norm(plain.norm(), exponent))
                .orElseGet(() -> Norm.of(withoutGaps(dense()).norm()));
    }

    double inner(Operand other) {
        if (tensor != null && other.tensor != null && !hasGaps && !other.hasGaps) {
            boolean alike = tensor.format().combinesWith(other.tensor.format());
            if (alike || !fitsDense()) {
                return Math.scalb(tensor.inner(other.tensor), exponent + other.exponent);
            }
        }
        return withoutGaps(dense()).inner(other.withoutGaps(other.dense()));
    }

    private DenseTensor withoutGaps(DenseTensor dense) {
        if (!hasGaps) {
            return dense;
        }
        double[] known = dense.toArray();
        Arrays.setAll(known, i -> Double.isFinite(known[i]) ? known[i] : 0);
        return DenseTensor.wrap(shape, known);
    }
}
