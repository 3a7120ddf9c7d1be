package org.mrtf.codec.quantized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.codec.transform.AxisTransform;

class QuantizedPartTest {
    private static final List<AxisTransform> PLAIN = List.of(AxisTransform.NONE, AxisTransform.NONE);

    private static DenseTensor noise(Shape shape, Random random) {
        return DenseTensor.generate(shape, index -> random.nextGaussian());
    }

    private static AxisTransform anyTransform(int size, Random random) {
        int pyramid = random.nextInt(2);
        int levels = random.nextInt(1 + AxisTransform.levelsDownTo(size, 1));
        int length = 2 + random.nextInt(6);
        return switch (random.nextInt(4)) {
            case 0 -> AxisTransform.NONE;
            case 1 -> AxisTransform.cdf97(levels, pyramid);
            case 2 -> AxisTransform.haar(levels, pyramid);
            default ->
                AxisTransform.dct(length, random.nextInt(length), levels, pyramid)
                        .cutTo(size);
        };
    }

    @Property(tries = 150)
    void aReaderGetsWhatTheWriterWasToldAndItIsWithinTheStep(@ForAll long seed) {
        Random random = new Random(seed);
        int axes = random.nextInt(5);
        Shape shape = Shape.of(
                random.longs(axes, 1, axes < 2 ? 500 : axes == 2 ? 50 : 9).toArray());
        List<AxisTransform> transforms = new ArrayList<>();
        List<double[]> weights = new ArrayList<>();
        for (int axis = 0; axis < axes; axis++) {
            transforms.add(anyTransform(shape.intSize(axis), random));
            boolean weighted = transforms.get(axis).equals(AxisTransform.NONE) && random.nextBoolean();
            weights.add(random.doubles(weighted ? shape.size(axis) : 0, 1, 30).toArray());
        }
        double size = Math.pow(10, random.nextInt(-30, 30));
        double step = size * Math.pow(10, random.nextDouble(-9, 1));
        DenseTensor part = noise(shape, random).scale(size);

        double[] told = new double[part.count()];
        QuantizedPart stored =
                Coefficients.of(part, transforms, weights).quantize(step, told).part();
        DenseTensor read =
                QuantizedPart.of(stored.message(), stored.payload().clone()).decode(shape);
        assertThat(read.toArray()).isEqualTo(told);
        assertThat(read.subtract(part).norm() / Math.sqrt(part.count())).isLessThan(3 * step);
    }

    /** Rounding each value alone would cost a quarter of a bit more than Shannon's bound. */
    @Example
    void gaussianNoiseInSeveralSlabsCostsCloseToTheRateDistortionBound() {
        DenseTensor part = noise(Shape.of(300, 400), new Random(1));
        Coefficients.Outcome outcome = Coefficients.of(part, PLAIN).quantize(0.1);
        double error = outcome.part().decode(part.shape()).subtract(part).norm();
        double bound = Math.log(part.norm() / error) / Math.log(2);
        assertThat(outcome.part().message().getStreamLengthsCount()).isPositive();
        assertThat(outcome.squaredError()).isCloseTo(error * error, withinPercentage(0.1));
        assertThat(8.0 * outcome.part().bytes() / part.count()).isBetween(bound, bound + 0.2);
    }

    @Example
    void anErrorThatWeighsMoreIsSmallerInProportion() {
        DenseTensor part = noise(Shape.of(2, 2000), new Random(2));
        Coefficients weighted = Coefficients.of(part, PLAIN, List.of(new double[] {1, 16}, new double[0]));
        double[] errors = weighted.quantize(0.05)
                .part()
                .decode(part.shape())
                .subtract(part)
                .toArray();
        double[] squares = new double[2];
        for (int cell = 0; cell < errors.length; cell++) {
            squares[cell / 2000] += errors[cell] * errors[cell];
        }
        assertThat(Math.sqrt(squares[0] / squares[1])).isCloseTo(16, withinPercentage(10));
    }

    @Example
    void emptyPatchesCostAlmostNothing() {
        DenseTensor part =
                DenseTensor.generate(Shape.of(400, 400), index -> index[0] == 77 && index[1] == 300 ? 1000 : 0);
        QuantizedPart stored = Coefficients.of(part, PLAIN).quantize(1).part();
        assertThat(stored.payload().length).isLessThan(50);
        assertThat(stored.decode(part.shape()).subtract(part).norm()).isLessThan(2);
    }
}
