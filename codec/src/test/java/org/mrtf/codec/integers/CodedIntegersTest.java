package org.mrtf.codec.integers;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mrtf.api.Shape;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.container.Payload;

class CodedIntegersTest {
    private static final long UNTOUCHED = 0x5555555555555555L;

    /** Checks that a reader gets what the writer was told, and gives it. */
    private static long[] roundTrip(IntegerField field, CodedIntegers.Kind kind, Coding coding, long radius) {
        long[] told = new long[(int) field.shape().count()];
        Arrays.fill(told, UNTOUCHED);
        long[] read = told.clone();
        CodedIntegers coded = CodedIntegers.encode(field, kind, coding, radius, (cell, value) -> told[cell] = value);
        CodedIntegers.check(coded.message(), field.shape());
        decode(coded, field, read);
        assertThat(read).isEqualTo(told);
        return read;
    }

    private static void decode(CodedIntegers coded, IntegerField field, long[] read) {
        List<Payload> streams = coded.streams().stream().map(Payload::of).toList();
        new IntegerDecoder(coded.message(), streams, field.shape(), field.skipped())
                .decode((cell, value) -> read[cell] = value);
    }

    private static BitSet some(int count, Random random) {
        BitSet cells = new BitSet();
        random.ints(random.nextBoolean() ? 0 : random.nextInt(2 * count), 0, count)
                .forEach(cells::set);
        return cells;
    }

    private static IntegerField whole(Shape shape, long[] values) {
        return new IntegerField(shape, cell -> values[cell], new BitSet(), new BitSet());
    }

    @Property(tries = 200)
    void integersOfAnyWidthComeBackWithinTheRadius(
            @ForAll CodedIntegers.Kind kind, @ForAll boolean quick, @ForAll long seed) {
        Random random = new Random(seed);
        int modes = 1 + random.nextInt(8);
        Shape shape = Shape.of(random.longs(modes, 1, 2 + (long) Math.pow(600, 1.0 / modes))
                .toArray());
        int stretched = random.nextInt(modes);
        // The block coding is not taken for few cells.
        shape = quick ? shape.withSize(stretched, shape.size(stretched) * (4096 / shape.count() + 1)) : shape;
        int shift = random.nextInt(quick ? 30 : 0, 64);
        long base = random.nextBoolean() ? 0 : random.nextLong();
        boolean walk = random.nextBoolean();
        long[] values = new long[(int) shape.count()];
        Arrays.setAll(
                values,
                cell -> (walk && cell > 0 ? values[cell - 1] : base)
                        + (random.nextInt(3) == 0 ? 0 : random.nextLong() >> shift));
        long radius = random.nextBoolean() ? 0 : random.nextLong() >>> random.nextInt(quick ? 30 : 1, 64);
        IntegerField field =
                new IntegerField(shape, cell -> values[cell], some(values.length, random), some(values.length, random));

        long[] read = roundTrip(field, kind, quick ? Coding.QUICK_BLOCKS : Coding.RANGE_CODER, radius);
        for (int cell = 0; cell < values.length; cell++) {
            if (field.skipped().get(cell)) {
                assertThat(quick || read[cell] == UNTOUCHED).isTrue();
            } else if (!field.free().get(cell)) {
                assertThat(BigInteger.valueOf(read[cell])
                                .subtract(BigInteger.valueOf(values[cell]))
                                .abs())
                        .isLessThanOrEqualTo(BigInteger.valueOf(radius));
            }
        }
    }

    @Property
    void aPlaneInRaggedBlocksIsPredictedAlmostForNothing(@ForAll Coding coding) {
        long[] values = new long[521 * 523];
        Arrays.setAll(values, cell -> 1000L * (cell / 523) - 77L * (cell % 523));
        IntegerField field = whole(Shape.of(521, 523), values);
        CodedIntegers coded = CodedIntegers.encode(field, CodedIntegers.Kind.SIGNAL, coding, 0, (cell, value) -> {});
        assertThat(coded.streams()).hasSizeGreaterThan(1);
        assertThat(coded.message().hasBlockCoding()).isEqualTo(coding != Coding.RANGE_CODER);
        assertThat(8 * coded.data().size()).isLessThan(values.length / 4);
        long[] read = new long[values.length];
        decode(coded, field, read);
        assertThat(read).isEqualTo(values);
    }

    @Example
    void framesThatRepeatCostLittleMoreThanOne() {
        long[] frame = new Random(1).longs(1600, 0, 256).toArray();
        long[] values = new long[20 * frame.length];
        Arrays.setAll(values, cell -> frame[cell % frame.length]);
        CodedIntegers coded = CodedIntegers.encode(
                whole(Shape.of(20, 40, 40), values),
                CodedIntegers.Kind.SIGNAL,
                Coding.RANGE_CODER,
                0,
                (cell, value) -> {});
        assertThat(coded.data().size()).isBetween(frame.length, frame.length * 3 / 2);
    }
}
