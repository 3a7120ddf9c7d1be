package org.mrtf.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

class DirectTileTest {
    private static final double[] BOUNDS = {1e-300, 1e-6, 0.3, 1, 2.5, 100, 1e18, 1e300, Double.POSITIVE_INFINITY};

    private static EncodedTile direct(TypedArray values, List<Long> fills, double bound) {
        return EncodedTile.direct(values, Gaps.find(values, fills), bound);
    }

    @Property(tries = 300)
    void everyBitComesBackInNoMoreBytesThanVerbatim(
            @ForAll ValueType type, @ForAll SampleTiles.Kind kind, @ForAll long seed) {
        Random random = new Random(seed);
        TypedArray values = SampleTiles.of(SampleTiles.shape(random), type, kind, random);
        List<Long> fills = random.nextBoolean() ? List.of() : List.of(values.bits(0));
        EncodedTile tile = direct(values, fills, 0);
        assertThat(SampleTiles.bits(SampleTiles.read(SampleTiles.file(tile)))).isEqualTo(SampleTiles.bits(values));
        long verbatim =
                EncodedTile.verbatim(values).withGaps(Gaps.find(values, fills)).byteSize();
        assertThat(tile.byteSize()).isLessThanOrEqualTo(verbatim);
    }

    @Property(tries = 500)
    void aBoundHoldsInEveryCell(@ForAll ValueType type, @ForAll SampleTiles.Kind kind, @ForAll long seed) {
        Random random = new Random(seed);
        TypedArray values = SampleTiles.of(SampleTiles.shape(random), type, kind, random);
        List<Long> fills = random.nextBoolean() ? List.of() : List.of(values.bits(0));
        double bound = BOUNDS[random.nextInt(BOUNDS.length)];
        BoundAssertions.assertKept(
                values, SampleTiles.read(SampleTiles.file(direct(values, fills, bound))), fills, bound);
    }

    @Example
    void noiseCostsAboutItsEntropyAtEachBound() {
        Random random = new Random(1);
        TypedArray values = SampleTiles.of(Shape.of(150, 200), ValueType.INT16, cell -> 20 * random.nextGaussian());
        for (int radius : new int[] {0, 3}) {
            double entropy = Math.log(20 * Math.sqrt(2 * Math.PI * Math.E) / (2 * radius + 1)) / Math.log(2);
            assertThat(8.0 * direct(values, List.of(), radius).byteSize() / values.count())
                    .isBetween(entropy - 0.05, entropy + 0.25);
        }
    }

    @Example
    void scaledIntegersCostLittleMoreThanTheIntegers() {
        Random random = new Random(2);
        TypedArray integers = SampleTiles.of(Shape.of(100, 100), ValueType.UINT8, SampleTiles.Kind.SMOOTH, random);
        TypedArray scaled = SampleTiles.of(integers.shape(), ValueType.FLOAT32, cell -> integers.get(cell) / 255);
        assertThat(direct(scaled, List.of(), 0).byteSize())
                .isLessThan(direct(integers, List.of(), 0).byteSize() + 500);
    }

    @Example
    void aConstantTakesAFewBytes() {
        TypedArray values = SampleTiles.of(Shape.of(300, 300), ValueType.FLOAT32, cell -> 273.15);
        assertThat(direct(values, List.of(), 0).byteSize()).isLessThan(30);
    }

    @Example
    void gapsCannotJoinValuesThatWereCodedWithoutThem() {
        TypedArray values = SampleTiles.of(Shape.of(500), ValueType.UINT8, cell -> cell % 7);
        EncodedTile coded = direct(values, List.of(), 0);
        assertThatThrownBy(() -> coded.withGaps(Gaps.find(values, List.of(3L))))
                .isInstanceOf(IllegalStateException.class);
    }
}
