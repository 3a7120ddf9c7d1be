package org.mrtf.codec.integers;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;
import org.mrtf.spec.proto.Schema;

/**
 * Turns the integers of a block into residuals from their predictions, or back. Most cells of a row have the same taps,
 * and for those the share of the earlier rows is summed in loops of its own, which leaves little to do cell by cell.
 */
final class BlockPredictor {
    /** Shorter runs are not worth the loops of their own. */
    private static final int SHORTEST_RUN = 4;

    private final Schema.Integers message;
    private final Shape shape;
    private final Stencil stencil;
    private final Predictors predictors;
    private final long low;
    private final long high;
    private final long radius;
    private final long step;
    /** Whether the values are so small that no sum can wrap, which lets its terms be regrouped. */
    private final boolean isSmall;

    private final long offset;
    private final long reciprocal;
    private final long[] values;
    private final double[] residuals;
    private final long[] sums;

    private boolean encoding;
    private BitSet free = new BitSet();

    /** What the last two values count in the sum of a run. */
    private long lastWeight;

    private long secondWeight;

    /** The distance and the weight of each further tap that lies within the run. */
    private final int[] near = new int[2 * Stencil.MAX_TAPS];

    private int nearCount;

    BlockPredictor(IntegerLayout layout, Shape shape, long[] values, double[] residuals) {
        this.message = layout.message();
        this.shape = shape;
        this.stencil = layout.stencil();
        this.predictors = new Predictors(message, stencil.distances(shape));
        this.low = message.getLow();
        this.high = message.getHigh();
        this.radius = message.getRadius();
        this.step = 2 * radius + 1;
        this.isSmall = Math.max(Math.abs((double) low), Math.abs((double) high)) * weightSum(message) < 0x1p61;
        this.offset = (1L << 32) / step + 1;
        this.reciprocal = radius == 0 ? 0 : Long.divideUnsigned(-1, step) + 1;
        this.values = values;
        this.residuals = residuals;
        this.sums = new long[shape.intSize(shape.modes() - 1)];
    }

    /**
     * Finds the residuals, and replaces the values by what a reader will get. The values must span less than 2^32, and
     * the radius must be below 2^28.
     *
     * @param unwanted the cells of the block that may come back with any value
     */
    void toResiduals(BitSet unwanted) {
        encoding = true;
        free = unwanted;
        run();
    }

    void toValues() {
        run();
    }

    private void run() {
        int count = (int) shape.count();
        if (message.getPredictorsCount() == 0 && radius == 0 && free.isEmpty()) {
            withoutPrediction(count);
            return;
        }
        long[] columns = stencil.inside(shape.modes() - 1, sums.length);
        int[] starts = IntStream.rangeClosed(0, columns.length)
                .filter(x -> x == 0 || x == columns.length || columns[x] != columns[x - 1])
                .toArray();
        stencil.forEachRow(shape, (row, taps) -> {
            for (int i = 0; i + 1 < starts.length; i++) {
                run(row + starts[i], starts[i + 1] - starts[i], taps & columns[starts[i]]);
            }
        });
    }

    private void withoutPrediction(int count) {
        long predicted = clamp(0);
        if (encoding) {
            for (int cell = 0; cell < count; cell++) {
                residuals[cell] = (double) (values[cell] - predicted);
            }
        } else {
            for (int cell = 0; cell < count; cell++) {
                values[cell] = clamp(predicted + (long) residuals[cell]);
            }
        }
    }

    private void run(int from, int count, long taps) {
        if (count < SHORTEST_RUN || from < 2 || hasFree(from, count) || !sumEarlierRows(from, count, taps)) {
            for (int cell = from; cell < from + count; cell++) {
                long predicted = clamp(predictors.predict(values, cell, taps, cell == 0 ? clamp(0) : values[cell - 1]));
                if (encoding) {
                    residuals[cell] =
                            (double) (free.get(cell) ? 0 : Math.floorDiv(values[cell] - predicted + radius, step));
                }
                values[cell] = clamp(predicted + ((long) residuals[cell]) * step);
            }
        } else if (encoding) {
            encodeRun(from, count);
        } else {
            decodeRun(from, count);
        }
    }

    private boolean hasFree(int from, int count) {
        return !free.isEmpty() && !free.get(from, from + count).isEmpty();
    }

    /** Sums the taps that lie before a run, or returns false if the predictor cannot be split so. */
    private boolean sumEarlierRows(int from, int count, long taps) {
        if (message.getPredictorsCount() == 0 || message.getDrop() != 0 || !isSmall) {
            return false;
        }
        int[] terms = predictors.termsFor(taps);
        Arrays.fill(sums, 0, count, 1L << message.getWeightBits() >> 1);
        lastWeight = 0;
        secondWeight = 0;
        nearCount = 0;
        int waiting = -1;
        for (int i = 0; i < terms.length; i += 2) {
            int distance = terms[i];
            lastWeight -= distance == 1 ? 0 : terms[i + 1];
            if (distance == 2) {
                secondWeight += terms[i + 1];
            } else if (distance > 2 && distance < count) {
                near[nearCount++] = distance;
                near[nearCount++] = terms[i + 1];
            } else if (distance > 2 && waiting < 0) {
                waiting = i;
            } else if (distance > 2) {
                addTaps(from - terms[waiting], terms[waiting + 1], from - distance, terms[i + 1], count);
                waiting = -1;
            }
        }
        if (waiting >= 0) {
            addTaps(from - terms[waiting], terms[waiting + 1], 0, 0, count);
        }
        return true;
    }

    private void addTaps(int first, long firstWeight, int second, long secondWeight, int count) {
        long[] values = this.values;
        for (int i = 0; i < count; i++) {
            sums[i] += firstWeight * values[first + i] + secondWeight * values[second + i];
        }
    }

    // In both loops below, each value waits for the one before. What lies on that path is kept short: the last value is
    // one more term of the sum, and the clamps are branches that are seldom taken.
    private void encodeRun(int from, int count) {
        int bits = message.getWeightBits();
        long weight = lastWeight + (1L << bits);
        // The division by the step is a multiplication, of a number that the offset keeps from being negative.
        long bias = offset * step + radius;
        long last = values[from - 1];
        long second = values[from - 2];
        for (int i = 0; i < count; i++) {
            long earlier = (nearCount == 0 ? sums[i] : sums[i] + nearTaps(from + i)) + secondWeight * second;
            long predicted = clamp((earlier + weight * last) >> bits);
            long wanted = values[from + i];
            second = last;
            if (radius == 0) {
                residuals[from + i] = (double) (wanted - predicted);
                last = wanted;
            } else {
                long steps = Math.multiplyHigh(wanted + bias - predicted, reciprocal);
                residuals[from + i] = (double) (steps - offset);
                last = clamp(predicted - offset * step + steps * step);
                values[from + i] = last;
            }
        }
    }

    private void decodeRun(int from, int count) {
        int bits = message.getWeightBits();
        long weight = lastWeight + (1L << bits);
        long last = values[from - 1];
        long second = values[from - 2];
        for (int i = 0; i < count; i++) {
            long earlier = (nearCount == 0 ? sums[i] : sums[i] + nearTaps(from + i)) + secondWeight * second;
            second = last;
            last = clamp(clamp((earlier + weight * last) >> bits) + ((long) residuals[from + i]) * step);
            values[from + i] = last;
        }
    }

    private static double weightSum(Schema.Integers message) {
        double sum = Math.scalb(1.0, message.getWeightBits());
        for (Schema.Predictor predictor : message.getPredictorsList()) {
            for (int weight : predictor.getWeightsList()) {
                sum += 2 * Math.abs((double) weight);
            }
        }
        return sum;
    }

    private long nearTaps(int cell) {
        long sum = 0;
        for (int i = 0; i < nearCount; i += 2) {
            sum += near[i + 1] * values[cell - near[i]];
        }
        return sum;
    }

    private long clamp(long value) {
        return ((value - low) | (high - value)) >= 0 ? value : Math.max(low, Math.min(high, value));
    }
}
