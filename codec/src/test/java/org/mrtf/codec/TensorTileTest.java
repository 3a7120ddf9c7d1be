package org.mrtf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.offset;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.multires.Grid;

/** Tensors with their exponent and corrections. */
class TensorTileTest {
    private static final double[] BOUNDS = {0, 1e-9, 0.01, 0.5, 1, 3, 1e6, Double.POSITIVE_INFINITY};
    private static final Shape ROW = Shape.of(200);

    private static EncodedPart core(DenseTensor values) {
        int[] modes = new int[values.shape().modes()];
        Arrays.setAll(modes, mode -> mode);
        return EncodedPart.f64(Part.of("core", values, modes));
    }

    /** A Tucker core without factors is its own values. */
    private static EncodedTile tensor(DenseTensor values, ValueType type) {
        return EncodedTile.ofParts(Grid.plain(values.shape()), "tucker", List.of(List.of(core(values))), type);
    }

    private static EncodedTile twoLevels(double coarse, double fine, ValueType type) {
        return EncodedTile.ofParts(
                Grid.of(ROW, 1, 2),
                "tucker",
                List.of(
                        List.of(core(DenseTensor.generate(Shape.of(100), index -> coarse))),
                        List.of(core(DenseTensor.generate(ROW, index -> fine)))),
                type);
    }

    @Property(tries = 400)
    void correctionsHoldEveryCellWithinTheBound(
            @ForAll ValueType type, @ForAll SampleTiles.Kind kind, @ForAll long seed) {
        Random random = new Random(seed);
        TypedArray values = SampleTiles.of(SampleTiles.shape(random), type, kind, random);
        List<Long> fills = random.nextBoolean() ? List.of() : List.of(values.bits(0));
        double noise = Math.pow(10, random.nextInt(-3, 3));
        double[] guess = values.toDense().toArray();
        for (int cell = 0; cell < guess.length; cell++) {
            guess[cell] = (Math.abs(guess[cell]) < 1e100 ? guess[cell] : 0) + noise * random.nextGaussian();
        }
        double bound = BOUNDS[random.nextInt(BOUNDS.length)];
        EncodedTile tile = tensor(DenseTensor.wrap(values.shape(), guess), type)
                .withCorrections(values, Gaps.find(values, fills), bound, SampleTiles.FORMATS);

        TypedArray read = SampleTiles.read(SampleTiles.file(tile));
        BoundAssertions.assertKept(values, read, fills, bound);
        Region region = SampleTiles.region(values.shape(), random);
        assertThat(SampleTiles.bits(tile.decode(SampleTiles.FORMATS).read(region)))
                .isEqualTo(SampleTiles.bits(read.slice(region)));
    }

    @Example
    void aTieIsCorrectedSinceAnotherReaderMayRoundItTheOtherWay() {
        TypedArray twos = SampleTiles.of(ROW, ValueType.UINT8, cell -> 2);
        DecodedTile tile = twoLevels(2, 0.5, ValueType.UINT8)
                .withCorrections(twos, Gaps.NONE, 0, SampleTiles.FORMATS)
                .decode(SampleTiles.FORMATS);
        for (double value : tile.values(Region.all(ROW)).toArray()) {
            assertThat(value).isCloseTo(2, offset(0.5 - tile.tolerance()));
        }
        assertThat(twoLevels(2, 0.4, ValueType.UINT8)
                        .withCorrections(twos, Gaps.NONE, 0, SampleTiles.FORMATS)
                        .describe()
                        .hasCorrections())
                .isFalse();
    }

    @Example
    void coarseLevelsComeWithGapsButWithoutCorrections() {
        TypedArray values = SampleTiles.of(ROW, ValueType.INT16, cell -> cell);
        EncodedTile tile = twoLevels(7, 30, ValueType.INT16)
                .withCorrections(values, Gaps.find(values, List.of(1L)), 0, SampleTiles.FORMATS);
        assertThat(SampleTiles.bits(tile.decode(SampleTiles.FORMATS, 0).read(Region.all(ROW))))
                .startsWith(7, 1, 7, 7)
                .containsOnly(7, 1);
        assertThat(SampleTiles.bits(tile.decode(SampleTiles.FORMATS, 1).read(Region.all(ROW))))
                .isEqualTo(SampleTiles.bits(values));
        assertThatThrownBy(() -> tile.withExponent(1)).isInstanceOf(IllegalStateException.class);
    }

    @Example
    void anExponentReachesBothEndsOfFloat64AndNoFurther() {
        EncodedTile three = twoLevels(1, 2, ValueType.FLOAT64);
        assertThat(SampleTiles.read(SampleTiles.file(three.withExponent(-1074))).get(0))
                .isEqualTo(3 * Double.MIN_VALUE);
        assertThat(SampleTiles.read(SampleTiles.file(three.withExponent(1022))).get(0))
                .isEqualTo(0x3p1022);
        assertThat(SampleTiles.read(SampleTiles.file(three.withExponent(2200))).get(0))
                .isEqualTo(Double.MAX_VALUE);
    }

    @Property
    void levelsWhoseSumOverflowsAreRefusedAndNeverPassForGaps(@ForAll ValueType type) {
        byte[] file = SampleTiles.file(twoLevels(1e308, 1e308, type));
        assertThatThrownBy(() -> SampleTiles.read(file))
                .isInstanceOf(CodecException.class)
                .hasMessageContainingAll("tile 0", "overflows");
    }

    @Example
    void aWriterRefusesPartsThatAReaderWouldRefuseOrMisread() {
        Part large = Part.of("core", DenseTensor.generate(ROW, index -> 1e39), 0);
        assertThatThrownBy(() -> EncodedPart.f32(large))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining("use f64");
        assertThatThrownBy(() -> EncodedTile.ofParts(
                        Grid.plain(Shape.of(100)),
                        "tucker",
                        List.of(List.of(EncodedPart.f64(large))),
                        ValueType.FLOAT64))
                .hasMessageContaining("does not fit mode 0");
    }

    @Example
    void anImpliedNameCountsOn() {
        assertThat(List.of("core_9", "a007", "0", "x999999999", "x1234567890", "left", "").stream()
                        .map(PartDescription::nameAfter))
                .containsExactly("core_10", "a8", "1", "x1000000000", "", "", "");
    }
}
