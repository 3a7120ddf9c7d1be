package org.mrtf.codec.mapping;

import com.google.protobuf.ByteString;
import java.util.Arrays;
import java.util.BitSet;
import java.util.OptionalInt;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.Parallel;
import org.mrtf.api.internal.Runs;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Tiling;
import org.mrtf.codec.container.MemoryBudget;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.CodedCells;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.spec.proto.Schema;

/**
 * The map from the values of an inner tile to those of the tile around it. It is a logarithm, a scale for each slice, or
 * neither; in each case a gap of the inner tile becomes the value that is physically 0. It acts on each cell alone, and
 * is immutable.
 */
public final class ValueMap {
    /** Scales have this many steps for each doubling. */
    private static final int SCALE_STEPS = 32;

    private static final int MAX_SCALE_CODE = 1000 * SCALE_STEPS;

    /** The largest magnitude of a shift, which a double holds exactly. */
    public static final long MAX_SHIFT = 1L << 53;

    /** How far one platform's exponential may lie from another's, relative to the result. */
    private static final double EXP_TOLERANCE = 0x1p-49;

    private final Schema.Mapped message;
    private final Shape shape;
    private final BitSet negative;
    private final SliceIndex slices;
    private final double[] zeros;
    private final double[] scales;
    private final double[] shifts;

    private ValueMap(Schema.Mapped message, Shape shape, BitSet negative) {
        this.message = message;
        this.shape = shape;
        this.negative = negative;
        this.zeros = message.getZerosList().stream().mapToDouble(zero -> zero).toArray();
        this.scales =
                message.getScalesList().stream().mapToDouble(ValueMap::scaleOf).toArray();
        this.shifts = message.getShiftsList().stream()
                .mapToDouble(shift -> (double) shift)
                .toArray();
        this.slices = SliceIndex.of(
                shape, zeros.length > 1 || scales.length > 0 ? OptionalInt.of(message.getMode()) : OptionalInt.empty());
    }

    /**
     * The map that changes only the gaps.
     *
     * @param zeros the stored value that is physically 0: one for all cells, or one for each index of the mode
     */
    public static ValueMap identity(Shape shape, int mode, double[] zeros) {
        Schema.Mapped.Builder message = Schema.Mapped.newBuilder().setMode(mode);
        if (zeros.length > 1 || zeros[0] != 0) {
            Arrays.stream(zeros).forEach(message::addZeros);
        }
        return new ValueMap(message.build(), shape, new BitSet());
    }

    /** This map for the logarithms of the distances from zero. It takes over the set of the cells below zero. */
    public ValueMap withLogarithm(BitSet below) {
        return new ValueMap(message.toBuilder().setLogarithmic(true).build(), shape, below);
    }

    /** This map with a scale and a shift for each index of its mode. Each scale is rounded down to one that a file holds. */
    public ValueMap withScales(double[] wanted, double[] centres) {
        Schema.Mapped.Builder scaled = message.toBuilder();
        for (int index = 0; index < wanted.length; index++) {
            int exponent = Math.getExponent(wanted[index]);
            int code = SCALE_STEPS * exponent + (int) (SCALE_STEPS * (Math.scalb(wanted[index], -exponent) - 1));
            code = Math.max(-MAX_SCALE_CODE, Math.min(MAX_SCALE_CODE, code));
            scaled.addScales(code)
                    .addShifts(Math.max(-MAX_SHIFT, Math.min(MAX_SHIFT, Math.round(centres[index] / scaleOf(code)))));
        }
        return new ValueMap(scaled.build(), shape, negative);
    }

    private static double scaleOf(int code) {
        return Math.scalb(
                1 + (double) Math.floorMod(code, SCALE_STEPS) / SCALE_STEPS, Math.floorDiv(code, SCALE_STEPS));
    }

    /** Checks a message, apart from its inner tile, against the shape of its tile. */
    public static void check(Schema.Mapped message, Shape shape) {
        long size = message.getMode() >= 0 && message.getMode() < shape.modes() ? shape.size(message.getMode()) : -1;
        int scales = message.getScalesCount();
        if (size < 0
                || (message.getZerosCount() > 1 && message.getZerosCount() != size)
                || (scales > 0 && scales != size)
                || message.getShiftsCount() != scales) {
            throw CodecException.corrupt("its map does not have an entry for each index of a mode");
        }
        if (!message.getZerosList().stream().allMatch(Double::isFinite)
                || message.getScalesList().stream().anyMatch(code -> code < -MAX_SCALE_CODE || code > MAX_SCALE_CODE)
                || message.getShiftsList().stream().anyMatch(shift -> shift < -MAX_SHIFT || shift > MAX_SHIFT)) {
            throw CodecException.corrupt("a zero, scale or shift of its map is out of range");
        }
        if (message.getLogarithmic() ? scales > 0 : message.hasNegative()) {
            throw CodecException.corrupt("its map has a logarithm with scales, or signs without one");
        }
        CodedCells.check(message.getNegative(), shape);
    }

    /** The map of a checked message, whose signs are in the given bytes. */
    public static ValueMap decode(Schema.Mapped message, ByteString signs, Shape shape, MemoryBudget memory) {
        if (!message.hasNegative()) {
            return new ValueMap(message, shape, new BitSet());
        }
        memory.take(CodedCells.memory(message.getNegative(), shape));
        return new ValueMap(
                message,
                shape,
                new CodedCells(message.getNegative(), signs)
                        .decode(shape, ValueType.BOOL, memory)
                        .cells());
    }

    /** Fills in a message with this map, and returns the bytes of its signs. */
    public ByteString encode(Schema.Mapped.Builder into) {
        into.mergeFrom(message);
        if (negative.isEmpty()) {
            return ByteString.EMPTY;
        }
        CodedCells signs = CodedCells.encode(ExactCells.of(negative, cell -> 0), shape, ValueType.BOOL);
        into.setNegative(signs.message());
        return signs.data();
    }

    /** The stored value that is physically 0 at a row-major position. */
    public double zero(int cell) {
        return zeros.length == 0 ? 0 : zeros[zeros.length == 1 ? 0 : slices.at(cell)];
    }

    /** The inner value that a map without a logarithm takes to a given one. */
    public double inverse(int cell, double value) {
        int slice = slices.at(cell);
        return scales.length == 0 ? value : value / scales[slice] - shifts[slice];
    }

    /** The value of a cell, from that in the inner tile. One that is not finite there stands for a gap. */
    public double apply(int cell, double inner) {
        boolean gap = !Double.isFinite(inner);
        if (message.getLogarithmic()) {
            double distance = gap ? 0 : Math.exp(inner);
            double signed = negative.get(cell) ? -distance : distance;
            return Clamp.toFinite(zeros.length == 0 ? signed : zero(cell) + signed);
        }
        int slice = slices.at(cell);
        return gap ? zero(cell) : scales.length == 0 ? inner : Clamp.toFinite((inner + shifts[slice]) * scales[slice]);
    }

    /** How far another reader's value may lie from a mapped one, if inner values agree to within a tolerance. */
    public double slack(int cell, double value, double tolerance) {
        double rounding = tolerance == 0 && !message.getLogarithmic() ? 0 : 2 * Math.ulp(value);
        if (message.getLogarithmic()) {
            return rounding + Math.abs(value - zero(cell)) * (2 * tolerance + EXP_TOLERANCE);
        }
        return rounding + tolerance * (scales.length == 0 ? 1 : scales[slices.at(cell)]);
    }

    /** Maps the row-major values of a region of the inner tile, in place. */
    public void applyTo(double[] values, Region region, BitSet innerGaps) {
        Tiling pieces = Tiling.slabs(region.shape(), Parallel.GRAIN);
        Parallel.forEach((int) pieces.count(), number -> {
            Region piece = pieces.region(number);
            Runs.pair(shape, piece.placedIn(region), region.shape(), piece, (first, position, length) -> {
                for (int i = 0; i < length; i++) {
                    int cell = (int) first + i;
                    int at = (int) position + i;
                    values[at] = apply(cell, innerGaps.get(cell) ? Double.NaN : values[at]);
                }
            });
        });
    }
}
