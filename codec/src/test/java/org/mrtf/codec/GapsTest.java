package org.mrtf.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.multires.Grid;

class GapsTest {
    private static final long[] NOT_FINITE = {0x7fc00000L, 0xffc00001L, 0x7f800001L, 0x7f800000L, 0xff800000L};

    /** Zeros, so that only the gaps can give any other value. */
    private static EncodedTile gapsAlone(TypedArray values) {
        return EncodedTile.ofParts(Grid.plain(values.shape()), "tt", List.of(List.of()), values.type())
                .withGaps(Gaps.find(values, List.of()));
    }

    private static TypedArray nanWhere(Shape shape, IntPredicate gap) {
        return SampleTiles.of(shape, ValueType.FLOAT32, cell -> gap.test(cell) ? Double.NaN : 0);
    }

    @Property
    void anyRegionHasItsGapsWithTheirBits(@ForAll long seed) {
        Random random = new Random(seed);
        Shape shape = SampleTiles.shape(random);
        double share = Math.pow(random.nextDouble(), 2);
        int kinds = 1 + random.nextInt(NOT_FINITE.length);
        int constant = random.nextInt(shape.modes() + 1);
        int inner = constant == shape.modes() ? 0 : (int) shape.count(constant + 1, shape.modes());
        TypedArray values = TypedArray.zeros(shape, ValueType.FLOAT32);
        for (int cell = 0; cell < values.count(); cell++) {
            boolean repeated = inner > 0 && cell / inner % shape.size(constant) > 0;
            values.setBits(
                    cell,
                    repeated
                            ? values.bits(cell - inner)
                            : random.nextDouble() < share ? NOT_FINITE[random.nextInt(kinds)] : 0);
        }
        Region region = SampleTiles.region(shape, random);
        TypedArray read = MrtfReader.open(SampleTiles.file(gapsAlone(values)), Limits.defaults())
                .read(region, SampleTiles.FORMATS);
        assertThat(SampleTiles.bits(read)).isEqualTo(SampleTiles.bits(values.slice(region)));
    }

    @Example
    void fillValuesInfinitiesAndNansAreGapsAndEitherZeroStandsForBoth() {
        double[] cells = {1, 0, -0.0, Double.NaN, -9999, Double.NEGATIVE_INFINITY, 9999};
        TypedArray values = SampleTiles.of(Shape.of(cells.length), ValueType.FLOAT64, cell -> cells[cell]);
        assertThat(Gaps.find(values, List.of(values.bits(1), values.bits(4))).mask())
                .isEqualTo(BitSet.valueOf(new long[] {0b111110}));
    }

    @Example
    void aMaskThatNeverChangesIsStoredOnce() {
        BitSet land = BitSet.valueOf(new Random(1).longs(25).toArray());
        long once = gapsAlone(nanWhere(Shape.of(1, 40, 40), land::get)).byteSize();
        assertThat(gapsAlone(nanWhere(Shape.of(50, 40, 40), cell -> land.get(cell % 1600)))
                        .byteSize())
                .isLessThan(once + 8);
    }

    @Example
    void aCoastCostsFarLessThanABitForEachCell() {
        TypedArray values =
                nanWhere(Shape.of(300, 300), cell -> Math.sin(cell % 300 / 7.0) + Math.cos(cell / 3300.0) > 0.3);
        EncodedTile tile = gapsAlone(values);
        assertThat(8 * tile.byteSize()).isLessThan(values.count() / 8);
        assertThat(SampleTiles.bits(SampleTiles.read(SampleTiles.file(tile)))).isEqualTo(SampleTiles.bits(values));
    }

    @Example
    void twoKindsOfGapTakeMemoryByTheRunAndNotByTheCell() {
        TypedArray values = SampleTiles.of(
                Shape.of(20, 10_000),
                ValueType.FLOAT32,
                cell -> cell % 10_000 < 5000 ? Double.NaN : Double.POSITIVE_INFINITY);
        Limits tight = Limits.defaults().with(Limits.Limit.MEMORY, values.count());
        TypedArray read = MrtfReader.open(SampleTiles.file(gapsAlone(values)), tight)
                .read(Region.all(values.shape()), SampleTiles.FORMATS);
        assertThat(SampleTiles.bits(read)).isEqualTo(SampleTiles.bits(values));
    }
}
