package org.mrtf.codec.quantized;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.codec.transform.Pyramids;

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

    private static DenseTensor decode(QuantizedPart part, Shape shape) {
        return decoder(part, shape).decode();
    }

    private static PartDecoder decoder(QuantizedPart part, Shape shape) {
        return new PartDecoder(part.message(), Payload.of(part.payload()), shape);
    }

    private static Coefficients.Outcome quantize(
            DenseTensor part, List<AxisTransform> transforms, double step, Coding coding) {
        return Coefficients.of(part, transforms, coding).quantize(step, coding, new double[0]);
    }

    private static Region anyRegion(Shape shape, Random random) {
        Region region = Region.all(shape);
        for (int axis = 0; axis < shape.modes(); axis++) {
            long start = random.nextLong(shape.size(axis));
            region = region.withRange(axis, start, 1 + random.nextLong(start, shape.size(axis)));
        }
        return region;
    }

    @Property(tries = 300)
    void aReaderGetsWhatTheWriterWasToldAndItIsWithinTheStep(@ForAll long seed, @ForAll Coding coding) {
        Random random = new Random(seed);
        int axes = random.nextInt(5);
        Shape shape = Shape.of(
                random.longs(axes, 1, axes < 2 ? 500 : axes == 2 ? 70 : 9).toArray());
        List<AxisTransform> transforms = new ArrayList<>();
        List<double[]> weights = new ArrayList<>();
        for (int axis = 0; axis < axes; axis++) {
            transforms.add(anyTransform(shape.intSize(axis), random));
            boolean weighted = transforms.get(axis).equals(AxisTransform.NONE) && random.nextBoolean();
            weights.add(random.doubles(weighted ? shape.size(axis) : 0, 1, 30).toArray());
        }
        double size = Math.pow(10, random.nextInt(-30, 30));
        double step = size * Math.pow(10, random.nextDouble(-12, 1));
        DenseTensor part = noise(shape, random).scale(size);

        double[] told = new double[part.count()];
        QuantizedPart stored = Coefficients.of(part, transforms, weights, coding)
                .quantize(step, coding, told)
                .part();
        DenseTensor read = decode(stored, shape);
        assertThat(read.toArray()).isEqualTo(told);
        assertThat(read.subtract(part).norm() / Math.sqrt(part.count())).isLessThan(3 * step);
        Region region = anyRegion(shape, random);
        assertThat(decoder(stored, shape).decode(region).toArray())
                .isEqualTo(read.slice(region).toArray());
    }

    @Property(tries = 12)
    void aRegionOfManyBlocksIsThatOfTheWholeAndTakesLessWork(@ForAll long seed) {
        Random random = new Random(seed);
        Shape shape = random.nextBoolean() ? Shape.of(701, 650) : Shape.of(3, 411, 390);
        AxisTransform local =
                switch (random.nextInt(3)) {
                    case 0 -> AxisTransform.cdf97(4, 0);
                    case 1 -> AxisTransform.haar(4, 0);
                    default -> AxisTransform.dct(4, 1, 2, 0);
                };
        List<AxisTransform> transforms =
                List.of(AxisTransform.dct(3, 0, 0, 0), local, local).subList(3 - shape.modes(), 3);
        QuantizedPart stored = quantize(noise(shape, random), transforms, 0.8, Coding.QUICK_BLOCKS)
                .part();
        DenseTensor whole = decode(stored, shape);
        Region region = anyRegion(shape, random);
        assertThat(decoder(stored, shape).decode(region).toArray())
                .isEqualTo(whole.slice(region).toArray());

        PartDecoder corner = decoder(stored, shape);
        var unused = corner.decode(
                Region.all(shape).withRange(shape.modes() - 2, 9, 20).withRange(shape.modes() - 1, 9, 20));
        assertThat(corner.work()).isLessThan(shape.count() / 3);
    }

    /** A ramp has no fine detail, so its block means are those of the coarse bands, away from the ends. */
    @Property(tries = 40)
    void thePreviewOfARampIsItsBlockMeans(@ForAll long seed, @ForAll Coding coding) {
        Random random = new Random(seed);
        int size = 128 + random.nextInt(16);
        AxisTransform transform =
                switch (random.nextInt(3)) {
                    case 0 -> AxisTransform.cdf97(random.nextInt(1, 5), 0);
                    case 1 -> AxisTransform.haar(random.nextInt(1, 5), 0);
                    default -> AxisTransform.dct(8, 0, 2, 0);
                };
        Shape shape = Shape.of(size, size);
        DenseTensor ramp = DenseTensor.generate(shape, at -> 100 + at[0] - 2 * at[1]);
        Region inner = Region.all(shape).withRange(0, 32, 96).withRange(1, 32, 96);
        ModeMap means =
                ModeMap.means(64, IntStream.rangeClosed(0, 8).map(i -> 8 * i).toArray());
        DenseTensor preview = decoder(
                        quantize(ramp, List.of(transform, transform), 1e-5, coding)
                                .part(),
                        shape)
                .preview(inner, new int[] {2, 2}, List.of(means, means));
        DenseTensor exact =
                DenseTensor.generate(Shape.of(8, 8), at -> 100 + (35.5 + 8 * at[0]) - 2 * (35.5 + 8 * at[1]));
        assertThat(preview.subtract(exact).norm()).isLessThan(1e-3);
    }

    @Property(tries = 20)
    void thePreviewOfWholeStretchesOfADctIsExactEvenForNoise(@ForAll long seed, @ForAll Coding coding) {
        Random random = new Random(seed);
        int shift = random.nextInt(8);
        AxisTransform dct = AxisTransform.dct(8, shift, random.nextInt(3), 0);
        DenseTensor part = noise(Shape.of(80 + random.nextInt(16), 96), random);
        PartDecoder decoder =
                decoder(quantize(part, List.of(dct, dct), 0.01, coding).part(), part.shape());
        Region region = Region.all(part.shape()).withRange(0, shift, shift + 64).withRange(1, shift + 8, shift + 72);
        ModeMap means =
                ModeMap.means(64, IntStream.rangeClosed(0, 8).map(i -> 8 * i).toArray());
        DenseTensor preview = decoder.preview(region, new int[] {2, 2}, List.of(means, means));
        DenseTensor exact = decoder.decode().slice(region).mapAxis(0, means).mapAxis(1, means);
        assertThat(preview.subtract(exact).norm()).isLessThan(1e-12);
    }

    /** Without high values, the low ones give the line exactly, also at its ends. */
    @Property(tries = 60)
    void thePreviewOfAPartWithoutFineBandsIsThatPart(@ForAll long seed) {
        Random random = new Random(seed);
        int size = random.nextInt(5, 60);
        List<AxisTransform> wavelet = List.of(AxisTransform.cdf97(2, 0));
        double[] values = new double[size];
        Arrays.setAll(values, i -> i < (size + 3) / 4 ? random.nextGaussian() : 0);
        new Pyramids(new int[] {size}, wavelet).inverse(values);
        DenseTensor part = DenseTensor.wrap(Shape.of(size), values);
        int from = random.nextInt(size);
        int to = random.nextInt(from, size) + 1;
        Region region = Region.all(part.shape()).withRange(0, from, to);
        DenseTensor preview = decoder(
                        quantize(part, wavelet, 1e-7, Coding.BLOCKS).part(), part.shape())
                .preview(region, new int[] {2}, List.of(ModeMap.identity(to - from)));
        assertThat(preview.subtract(part.slice(region)).norm()).isLessThan(1e-5);
    }

    /** Rounding each value alone costs a quarter of a bit more than Shannon's bound, and the trellis does better. */
    @Property
    void gaussianNoiseInSeveralStreamsCostsCloseToTheRateDistortionBound(@ForAll Coding coding) {
        DenseTensor part = noise(Shape.of(300, 400), new Random(1));
        Coefficients.Outcome outcome = quantize(part, PLAIN, 0.1, coding);
        double error = decode(outcome.part(), part.shape()).subtract(part).norm();
        double bound = Math.log(part.norm() / error) / Math.log(2);
        assertThat(outcome.part().message().getStreamLengthsCount()).isPositive();
        assertThat(outcome.squaredError()).isCloseTo(error * error, withinPercentage(0.1));
        assertThat(8.0 * outcome.part().bytes() / part.count())
                .isBetween(bound, bound + (coding == Coding.RANGE_CODER ? 0.2 : 0.33));
    }

    @Example
    void anErrorThatWeighsMoreIsSmallerInProportion() {
        DenseTensor part = noise(Shape.of(2, 2000), new Random(2));
        Coefficients weighted =
                Coefficients.of(part, PLAIN, List.of(new double[] {1, 16}, new double[0]), Coding.RANGE_CODER);
        double[] errors = decode(weighted.quantize(0.05, new double[0]).part(), part.shape())
                .subtract(part)
                .toArray();
        double[] squares = new double[2];
        for (int cell = 0; cell < errors.length; cell++) {
            squares[cell / 2000] += errors[cell] * errors[cell];
        }
        assertThat(Math.sqrt(squares[0] / squares[1])).isCloseTo(16, withinPercentage(10));
    }

    @Property
    void emptyGroupsCostAlmostNothing(@ForAll Coding coding) {
        DenseTensor part =
                DenseTensor.generate(Shape.of(400, 400), index -> index[0] == 77 && index[1] == 300 ? 1000 : 0);
        QuantizedPart stored = quantize(part, PLAIN, 1, coding).part();
        assertThat(stored.payloadBytes()).isLessThan(50);
        assertThat(decode(stored, part.shape()).subtract(part).norm()).isLessThan(2);
    }
}
