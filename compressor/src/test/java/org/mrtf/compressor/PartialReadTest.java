package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.compressor.read.Slice;

/** Regions and previews of files in the block coding. Every read opens its file anew, so that nothing is cached. */
class PartialReadTest {
    private static final Shape PICTURE = Shape.of(300, 333);
    private static final Shape LARGE_PICTURE = Shape.of(700, 650);
    private static final Compressor FAST = Compressor.to(Target.error(0.02)).withEffort(Effort.FAST);
    private static final Map<Sample, byte[]> FILES = new EnumMap<>(Sample.class);

    enum Sample {
        NORMAL,
        FLOAT64_IN_TILES,
        PACKED_WITH_GAPS,
        CORRECTED,
        COMPLEX,
        VOLUME,
        DIRECT
    }

    private static byte[] file(Sample sample) {
        return FILES.computeIfAbsent(sample, absent -> switch (sample) {
            case NORMAL -> written(Compressor.to(Target.error(0.004)), scene(LARGE_PICTURE, ValueType.FLOAT32));
            case FLOAT64_IN_TILES -> written(FAST.withTile(170, 201), scene(PICTURE, ValueType.FLOAT64));
            case PACKED_WITH_GAPS -> written(FAST, packedWithGaps());
            case CORRECTED ->
                written(
                        Compressor.to(Target.maxError(10))
                                .withEffort(Effort.FAST)
                                .withEncoding(Encoding.QUANTIZED),
                        scene(PICTURE, ValueType.FLOAT32));
            case COMPLEX -> {
                ArraySource pairs = scene(Shape.of(200, 190, 2), ValueType.FLOAT32);
                yield written(FAST, ArraySource.of(pairs.readAll(), pairs.info().withComplex(true)));
            }
            case VOLUME -> written(FAST, scene(Shape.of(80, 75, 40), ValueType.INT16));
            case DIRECT ->
                written(
                        Compressor.to(Target.maxError(0)).withEffort(Effort.FAST),
                        scene(LARGE_PICTURE, ValueType.INT16));
        });
    }

    /** Smooth rings, which have no low rank, with a little noise. */
    private static ArraySource scene(Shape shape, ValueType type) {
        Random random = new Random(5);
        return SampleArrays.source(
                shape,
                type,
                at -> 1000
                                * Math.sin(Math.sqrt(Arrays.stream(at)
                                                .map(i -> i * i)
                                                .sum())
                                        / 15)
                        + 30 * random.nextGaussian());
    }

    private static ArraySource packedWithGaps() {
        TypedArray values = scene(PICTURE, ValueType.INT16).readAll();
        IntStream.range(0, values.count())
                .filter(cell -> cell % 11 == 0 || (cell < 20_000 && cell % 333 < 50))
                .forEach(cell -> values.set(cell, -9999));
        return ArraySource.of(
                values,
                ArrayInfo.of(PICTURE, ValueType.INT16).withFillValues(-9999).withPacking(0.5, 10));
    }

    private static byte[] written(Compressor compressor, ArraySource source) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        compressor.compress(source, out);
        return out.toByteArray();
    }

    private static <T> T opened(Sample sample, Function<MrtfFile, T> question) {
        try (MrtfFile file = MrtfFile.open(new CountedBytes(file(sample)))) {
            return question.apply(file);
        }
    }

    private static TypedArray read(Sample sample, Function<View, View> view) {
        return opened(sample, file -> view.apply(file.view()).readAll());
    }

    private static double shareRead(Sample sample, Function<View, View> view) {
        CountedBytes channel = new CountedBytes(file(sample));
        try (MrtfFile file = MrtfFile.open(channel)) {
            view.apply(file.view()).readAll();
        }
        return (double) channel.count() / (double) channel.size();
    }

    @Test
    void theSamplesHoldWhatTheirNamesSay() {
        assertThat(opened(Sample.CORRECTED, file -> file.describe(0)).hasCorrections())
                .isTrue();
        for (Sample sample : Sample.values()) {
            assertThat(opened(sample, file -> file.describe(0)).isDirect())
                    .as("%s", sample)
                    .isEqualTo(sample == Sample.DIRECT);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRegionIsBitForBitThatPartOfAWholeRead(Sample sample) {
        TypedArray whole = read(sample, view -> view);
        for (String slices : List.of("31:70,5:66", "-9:,-40:", "3::7,70:2:-3", "64:65", ":,33:34")) {
            List<Slice> modes = Slice.parse(slices, whole.shape());
            Shape shape = Shape.of(modes.stream().mapToLong(Slice::count).toArray());
            DenseTensor cells = DenseTensor.generate(shape, at -> {
                long cell = 0;
                for (int mode = 0; mode < at.length; mode++) {
                    Slice slice = modes.get(mode);
                    cell = cell * whole.shape().size(mode) + slice.start() + at[mode] * slice.step();
                }
                return (double) cell;
            });
            TypedArray region = read(sample, view -> view.select(slices));
            assertThat(region.shape()).isEqualTo(shape);
            double[] sources = cells.toArray();
            assertThat(IntStream.range(0, sources.length)
                            .filter(i -> region.bits(i) != whole.bits((int) sources[i]))
                            .count())
                    .as("cells of %s that differ", slices)
                    .isZero();
        }
    }

    @ParameterizedTest
    @EnumSource
    void aPreviewIsNearTheMeansOfTheBlocks(Sample sample) {
        for (Function<View, View> part : List.<Function<View, View>>of(
                view -> view, View::asFloat64, view -> view.select("5:70,13:").asFloat64())) {
            for (int factor : new int[] {3, 8}) {
                TypedArray means = read(sample, part.andThen(view -> view.downsample(factor)));
                TypedArray preview = read(sample, part.andThen(view -> view.preview(factor)));
                assertThat(preview.shape()).isEqualTo(means.shape());
                assertThat(preview.type()).isEqualTo(means.type());
                assertThat(misfit(preview, means)).isLessThanOrEqualTo(sample == Sample.DIRECT ? 0 : 0.1);
            }
        }
    }

    /** The root mean square difference over the standard deviation of the means. Both must have the same gaps. */
    private static double misfit(TypedArray preview, TypedArray means) {
        int[] present = presentCells(means);
        assertThat(presentCells(preview)).isEqualTo(present);
        double centre = Arrays.stream(present).mapToDouble(means::get).average().orElseThrow();
        double errors = Arrays.stream(present)
                .mapToDouble(i -> Math.pow(preview.get(i) - means.get(i), 2))
                .sum();
        double spread = Arrays.stream(present)
                .mapToDouble(i -> Math.pow(means.get(i) - centre, 2))
                .sum();
        return Math.sqrt(errors / spread);
    }

    private static int[] presentCells(TypedArray values) {
        return IntStream.range(0, values.count())
                .filter(i -> values.get(i) > -9999)
                .toArray();
    }

    @Test
    void aRegionAndAPreviewReadLessThanHalfOfTheFile() {
        assertThat(shareRead(Sample.NORMAL, view -> view)).isGreaterThanOrEqualTo(1);
        assertThat(shareRead(Sample.NORMAL, view -> view.preview(8))).isLessThan(0.5);
        assertThat(shareRead(Sample.NORMAL, view -> view.select("40:72,40:72"))).isLessThan(0.5);
        assertThat(shareRead(Sample.DIRECT, view -> view.select("40:72,40:72"))).isLessThan(0.5);
    }
}
