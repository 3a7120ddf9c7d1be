package org.mrtf.compressor.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Part;
import org.mrtf.api.Progress;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.PartDescription;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;

/** Each array is built so that the right choice is known. */
class BytePlannerTest {
    private final Random random = new Random(1);

    private static final Settings OPEN = new Settings(Target.error(0.1));

    private static BytePlanner planner(String format) {
        return new BytePlanner(OPEN.with(Option.FORMAT, format).with(Option.DEPTH, 0), Progress.NONE);
    }

    private static QuantizedTensor compress(BytePlanner planner, DenseTensor values, double relative) {
        double error = relative * values.norm();
        return planner.plan(PlannedValues.kept(values), error, false)
                .within(
                        error,
                        decoded -> Measurement.of(decoded.subtract(values).norm()));
    }

    private static List<PartDescription> parts(QuantizedTensor result) {
        return result.toTile(ValueType.FLOAT64).describe().levels().get(0).parts();
    }

    private static List<AxisTransform> transforms(DenseTensor values, double step, int... modes) {
        return new TransformSearch(Part.of("array", values, modes), List.of(), OPEN.bounds(values.count()))
                .search(step);
    }

    /** Round hills of all sizes: local detail, with no low rank. */
    private DenseTensor hills(int height, int width) {
        double[] values = new double[height * width];
        for (int hill = 0; hill < 150; hill++) {
            double y = height * random.nextDouble();
            double x = width * random.nextDouble();
            double radius = 2 / (0.1 + random.nextDouble());
            double top = random.nextGaussian();
            for (int i = 0; i < values.length; i++) {
                int row = i / width;
                double distance = ((row - y) * (row - y) + (i % width - x) * (i % width - x)) / (radius * radius);
                values[i] += top * Math.max(0, 1 - distance);
            }
        }
        return DenseTensor.wrap(Shape.of(height, width), values);
    }

    private DenseTensor noise(long... sizes) {
        return DenseTensor.generate(Shape.of(sizes), at -> random.nextGaussian());
    }

    @ParameterizedTest
    @CsvSource({"tucker, 0.2", "tucker, 0.02", "tucker, 1e-7", "tt, 0.05", "lowrank, 0.05"})
    void staysJustUnderTheErrorAndMeasuresWhatAReaderGets(String format, double relative) {
        DenseTensor values = hills(70, 90);
        QuantizedTensor result = compress(planner(format), values, relative);
        double read = result.tensor().toDense().subtract(values).norm();
        assertThat(read / values.norm()).isBetween(0.98 * relative, relative);
        assertThat(result.error()).isCloseTo(read, withinPercentage(1e-6));
    }

    @Test
    void fillsASizeWithoutPassingIt() {
        assertThat(planner("tucker").withinBytes(hills(70, 90), 2000).bytes()).isBetween(1970L, 2000L);
    }

    @Test
    void noiseTakesLittleMoreThanShannonAllows() {
        DenseTensor values = noise(30_000);
        BytePlanner best = new BytePlanner(OPEN.with(Option.EFFORT, Effort.BEST), Progress.NONE);
        // The bound is 4 bits. Only the trellis beats a plain quantiser's 4.25, to which the block coding adds its
        // tables.
        assertThat(8.0 * (double) compress(best, values, 1 / 16.0).bytes() / values.count())
                .isBetween(4.0, 4.2);
        assertThat(8.0 * (double) compress(planner("tucker"), values, 1 / 16.0).bytes() / values.count())
                .isBetween(4.25, 4.45);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void bandsGetAFactorWhereverTheyLieAndSpaceGetsNone(int bands) {
        DenseTensor first = hills(40, 48);
        DenseTensor second = hills(40, 48);
        DenseTensor spectra = noise(30, 2);
        DenseTensor cube = DenseTensor.generate(
                Shape.of(40, 48, 30),
                at -> first.get(at[0], at[1]) * spectra.get(at[2], 0)
                        + second.get(at[0], at[1]) * spectra.get(at[2], 1));
        List<Integer> order = new ArrayList<>(List.of(0, 1));
        order.add(bands, 2);
        DenseTensor values = cube.permute(order.get(0), order.get(1), order.get(2));
        List<PartDescription> parts = parts(compress(new BytePlanner(OPEN, Progress.NONE), values, 0.05));
        assertThat(parts).extracting(PartDescription::name).containsExactly("core", "factor_" + bands);
        assertThat(parts.get(1).shape()).isEqualTo(Shape.of(30, 2));
    }

    @Test
    void aRoughMatrixOfLowRankIsStoredAsItsFactors() {
        DenseTensor left = noise(300, 2);
        DenseTensor right = noise(200, 2);
        DenseTensor values = DenseTensor.generate(
                Shape.of(300, 200),
                at -> left.get(at[0], 0) * right.get(at[1], 0) + left.get(at[0], 1) * right.get(at[1], 1));
        // A thousand numbers to one part in a hundred take about 7 bits each.
        assertThat(compress(new BytePlanner(OPEN, Progress.NONE), values, 0.01).bytes())
                .isLessThan(1200);
    }

    @Test
    void tonesGetTheDct() {
        DenseTensor tones = DenseTensor.generate(Shape.of(8192), at -> Math.sin(0.9 * at[0]) + Math.sin(2.1 * at[0]));
        assertThat(transforms(tones, 0.1, 0).get(0).kind()).isEqualTo(AxisTransform.Kind.DCT);
    }

    @Test
    void theBlocksOfACroppedJpegAreFound() {
        DenseTensor strengths = noise(13, 13, 2);
        DenseTensor picture = DenseTensor.generate(Shape.of(96, 96), at -> {
            int y = at[0] + 3;
            int x = at[1] + 6;
            double wave = Math.cos(Math.PI * (y % 8 + 0.5) / 8) * Math.cos(Math.PI * (x % 8 + 0.5) / 4);
            return 3 * strengths.get(y / 8, x / 8, 0) + strengths.get(y / 8, x / 8, 1) * wave;
        });
        List<AxisTransform> found = transforms(picture, 0.05, 0, 1);
        assertThat(found).extracting(AxisTransform::length).containsExactly(8, 8);
        assertThat(found).extracting(AxisTransform::shift).containsExactly(5, 2);
    }

    @Test
    void cropsOfALargeArrayShowThatTimeDoesNotBelongWithSpace() {
        DenseTensor scene = hills(96, 96);
        DenseTensor later = hills(96, 96);
        DenseTensor video =
                DenseTensor.generate(Shape.of(96, 48, 96), at -> (at[1] < 24 ? scene : later).get(at[0], at[2]));
        List<AxisTransform> found = transforms(video, 0.1, 0, 1, 2);
        assertThat(found.get(1).kind()).isEqualTo(AxisTransform.Kind.HAAR);
        assertThat(found.get(0).pyramid())
                .isEqualTo(found.get(2).pyramid())
                .isNotEqualTo(found.get(1).pyramid());
    }

    @Test
    void aFixedSceneIsSteadyInTimeAndNoiseAlongNoAxis() {
        DenseTensor scene = noise(20, 30);
        DenseTensor video = DenseTensor.generate(
                Shape.of(20, 25, 30), at -> scene.get(at[0], at[2]) + 0.05 * random.nextGaussian());
        assertThat(CropSample.steadyAxis(video, List.of(0, 1, 2))).isEqualTo(1);
        assertThat(CropSample.steadyAxis(noise(20, 25, 30), List.of(0, 1, 2))).isEqualTo(-1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.2, 0.35, 0.7, 3})
    void theModelOfRoundingAgreesWithRounding(double deviation) {
        int count = 200_000;
        double squares = random.doubles(count)
                .map(unused -> Math.rint(deviation * random.nextGaussian()))
                .map(rounded -> rounded * rounded)
                .sum();
        assertThat(new IntegerRoundingModel(count).before(Math.sqrt(squares)))
                .isCloseTo(deviation * Math.sqrt(count), withinPercentage(1));
    }
}
