package org.mrtf.codec.integers;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Shape;
import org.mrtf.codec.entropy.BitModels;
import org.mrtf.spec.proto.Schema;

/**
 * Codes the cells of one block in row-major order, in either direction. Each is a repeat of a neighbour, or a residual
 * from a linear prediction. Arithmetic wraps at 64 bits, in the specification as here.
 */
final class IntegerRangeCoder {
    /** A cell that is coded. */
    static final byte CODED = 0;
    /** A gap: not coded, and no neighbour to any cell. */
    static final byte SKIPPED = 1;
    /** A cell whose value the writer does not care about. */
    static final byte FREE = 2;

    private static final long MAX_MAGNITUDE = 1L << 48;
    private static final int MATCH_TAPS = 5;
    private static final int SLOPE_TAPS = 3;
    private static final int NEARNESS = 5;

    private final Shape shape;
    private final Stencil stencil;
    private final BitCoder coder;
    private final ResidualCoder residuals;
    private final BitModels repeatModels = new BitModels((IntegerLayout.MAX_REPEATS * NEARNESS) << MATCH_TAPS);
    private final long low;
    private final long high;
    private final long radius;
    private final long step;
    private final int[] distances;
    private final int[] contextWeights;
    private final int[] repeats;
    private final Predictors predictors;
    private final long[] values;
    private final byte @Nullable [] kinds;
    /** Each cell's distance from its prediction in steps, times 32; its sign, times 8; and the repeats that it matches. */
    private final long[] traces;

    private long @Nullable [] originals;
    private long lastValue;
    private long lastMagnitude;

    /** The values are read if the coder writes, and are replaced in any case by what a reader gets. */
    IntegerRangeCoder(IntegerLayout layout, Shape shape, BitCoder coder, long[] values, byte @Nullable [] kinds) {
        Schema.Integers message = layout.message();
        this.shape = shape;
        this.coder = coder;
        this.values = values;
        this.kinds = kinds;
        stencil = layout.stencil();
        residuals = new ResidualCoder(coder);
        low = message.getLow();
        high = message.getHigh();
        radius = message.getRadius();
        step = 2 * radius + 1;
        distances = stencil.distances(shape);
        contextWeights = toArray(message.getContextWeightsList());
        repeats = toArray(message.getRepeatsList());
        predictors = new Predictors(message, distances);
        traces = new long[values.length];
        lastValue = clamp(0);
    }

    private static int[] toArray(List<Integer> list) {
        return list.stream().mapToInt(number -> number).toArray();
    }

    /** Makes a writer take a repeat only where the source has one, not wherever one is within the radius. */
    void repeatOnlyExactly() {
        originals = values.clone();
    }

    void run() {
        long[] columns = stencil.inside(shape.modes() - 1, shape.intSize(shape.modes() - 1));
        stencil.forEachRow(shape, (start, taps) -> row(start, taps, columns));
    }

    private void row(int start, long rowTaps, long[] columnTaps) {
        for (int column = 0; column < columnTaps.length; column++) {
            int cell = start + column;
            long taps = rowTaps & columnTaps[column];
            if (kinds == null) {
                code(cell, taps, false);
            } else if (kinds[cell] != SKIPPED) {
                for (long rest = taps; rest != 0; rest &= rest - 1) {
                    int tap = Long.numberOfTrailingZeros(rest);
                    taps &= kinds[cell - distances[tap]] == SKIPPED ? ~(1L << tap) : -1;
                }
                code(cell, taps, kinds[cell] == FREE);
            }
        }
    }

    private void code(int cell, long taps, boolean free) {
        long predicted = clamp(predictors.predict(values, cell, taps, lastValue));
        long wanted = free ? predicted : values[cell];
        long activity = activity(cell, taps);
        long value = 0;
        int zeroContext = 0;
        boolean repeated = false;
        for (int i = 0; i < repeats.length && !repeated; i++) {
            if (has(taps, repeats[i]) && !isOfferedBefore(cell, taps, i)) {
                value = values[cell - distances[repeats[i]]];
                long away = steps(value - predicted);
                boolean close = (radius == 0 ? value == wanted : Math.abs(value - wanted) <= radius)
                        && (originals == null || originals[cell - distances[repeats[i]]] == wanted);
                repeated = coder.bit(repeatModels, repeatContext(cell, taps, i, away, activity), !close) == 0;
                zeroContext = Math.max(zeroContext, away == 0 ? 2 : 1);
            }
        }
        if (repeated) {
            lastMagnitude = steps(value - predicted);
        } else {
            long difference = wanted - predicted;
            long residual = residuals.code(
                    radius == 0 || difference == 0
                            ? difference
                            : (difference + (difference < 0 ? -radius : radius)) / step,
                    activity,
                    slope(cell, taps, predicted, activity),
                    zeroContext,
                    signContext(cell, taps));
            value = clamp(predicted + residual * step);
            lastMagnitude = magnitude(residual);
        }
        int matches = 0;
        for (int i = 0; i < repeats.length; i++) {
            matches |= has(taps, repeats[i]) && values[cell - distances[repeats[i]]] == value ? 1 << i : 0;
        }
        int sign = value == predicted ? 0 : value > predicted ? 1 : 2;
        traces[cell] = lastMagnitude << 5 | sign << 3 | matches;
        values[cell] = value;
        lastValue = value;
    }

    private long activity(int cell, long taps) {
        long sum = 0;
        for (int tap = 0; tap < contextWeights.length; tap++) {
            sum += contextWeights[tap] * (has(taps, tap) ? traces[cell - distances[tap]] >> 5 : lastMagnitude);
        }
        return sum;
    }

    private boolean isOfferedBefore(int cell, long taps, int repeat) {
        for (int i = 0; i < repeat; i++) {
            if (has(taps, repeats[i])
                    && values[cell - distances[repeats[i]]] == values[cell - distances[repeats[repeat]]]) {
                return true;
            }
        }
        return false;
    }

    private int repeatContext(int cell, long taps, int repeat, long away, long activity) {
        int context = repeat * NEARNESS
                + (away == 0
                        ? 0
                        : Math.max(1, Math.min(4, ResidualCoder.width(away) - ResidualCoder.width(activity >> 8) + 2)));
        for (int tap = 0; tap < MATCH_TAPS; tap++) {
            context = 2 * context + (has(taps, tap) ? (int) (traces[cell - distances[tap]] >> repeat) & 1 : 0);
        }
        return context;
    }

    /** How far the nearest neighbours lie from the prediction, against what the residuals lead one to expect. */
    private int slope(int cell, long taps, long predicted, long activity) {
        long sum = 0;
        for (int tap = 0; tap < SLOPE_TAPS; tap++) {
            sum += has(taps, tap) ? magnitude(values[cell - distances[tap]] - predicted) : 0;
        }
        int ratio = ResidualCoder.width(sum) - ResidualCoder.width(step) - ResidualCoder.width(activity >> 8) + 1;
        return Math.max(0, Math.min(ResidualCoder.SLOPES - 1, ratio));
    }

    private int signContext(int cell, long taps) {
        int context = predictors.roundedDown() ? 1 : 0;
        for (int tap = 0; tap < SLOPE_TAPS; tap++) {
            context = 3 * context + (has(taps, tap) ? (int) (traces[cell - distances[tap]] >> 3) & 3 : 0);
        }
        return context;
    }

    private static boolean has(long taps, int tap) {
        return (taps >> tap & 1) != 0;
    }

    private long steps(long difference) {
        long magnitude = magnitude(difference);
        return radius == 0 ? magnitude : magnitude <= radius ? 0 : (magnitude + radius) / step;
    }

    private static long magnitude(long value) {
        return Math.abs(Math.max(-MAX_MAGNITUDE, Math.min(MAX_MAGNITUDE, value)));
    }

    private long clamp(long value) {
        return Math.max(low, Math.min(high, value));
    }
}
