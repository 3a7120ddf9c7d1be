package org.mrtf.codec.blocks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Fits the weights of the features to some streams, which it walks with plain rounding. How much each neighbour tells
 * differs between kinds of data and transforms, and weights of their own save up to 6 % of the bytes.
 */
public final class WeightFit extends ContextCoder {
    /** The weights for a writer that has no time to fit any; they suit scans, simulations, pictures and video. */
    public static final List<Integer> USUAL = List.of(48, 720, 36, 160, 140, 40);

    private static final int MOST_SAMPLES = 1 << 13;
    private static final int FEWEST_SAMPLES = 200;

    /** Smaller values, in steps, mostly become zeros. */
    private static final double SMALLEST = 0.72;

    private static final double BOLDNESS = 3;
    private static final int ROUNDS = 12;
    private static final double UNIT = 1 << 12;

    private final GroupSelector groups;
    private final double perStep;

    /** Each sample is its features and then its magnitude. */
    private final List<int[]> samples = new ArrayList<>();

    /** Every so many cells give a sample; it doubles whenever there are too many. */
    private int spacing = 3;

    private int wait;

    public WeightFit(double step, boolean exact) {
        super(USUAL);
        this.perStep = 1 / step;
        this.groups = new GroupSelector(perStep, exact);
    }

    public void add(List<Piece> pieces) {
        codeStream(pieces);
    }

    @Override
    boolean codePieceFlag() {
        return true;
    }

    @Override
    int codeGroupFlag(int context, Piece piece, int corner, int height, int width) {
        return groups.isWorthCoding(piece, corner, height, width) ? 1 : 0;
    }

    @Override
    void codeRun(Piece piece, int position, PieceActivity context, int cell, int count) {
        for (int i = 0; i < count; i++) {
            double size = Math.abs(piece.values[position + i * piece.columnStride] * perStep);
            int magnitude = size < SMALLEST ? 0 : (int) Math.min(size + 0.5, PieceActivity.MAX_MAGNITUDE);
            if (--wait < 0) {
                wait = spacing - 1;
                int[] around = activitiesAround(context, cell + i);
                samples.add(new int[] {1, left, trend, around[0], around[1], around[2], magnitude});
            }
            left = magnitude;
            trend += (16 * left - trend) >> 2;
            if (magnitude > 0) {
                PieceActivity.record(context.cells, cell + i, context.width + 1, magnitude, 0);
            }
        }
        if (samples.size() > MOST_SAMPLES) {
            for (int i = 0; i < samples.size() / 2; i++) {
                samples.set(i, samples.get(2 * i));
            }
            samples.subList(samples.size() / 2, samples.size()).clear();
            spacing = 2 * spacing + 1;
        }
    }

    /** The weights under which geometric laws make the samples likeliest, found by multiplicative updates. */
    public List<Integer> weights() {
        if (samples.size() < FEWEST_SAMPLES) {
            return USUAL;
        }
        double[] weights = USUAL.stream().mapToDouble(weight -> weight / UNIT).toArray();
        for (int round = 0; round < ROUNDS; round++) {
            double[] seen = new double[WEIGHTS];
            double[] expected = new double[WEIGHTS];
            for (int[] sample : samples) {
                double mean = 0;
                for (int k = 0; k < WEIGHTS; k++) {
                    mean += weights[k] * sample[k];
                }
                double share = 1 / (mean + 0.25);
                // A lone spike must not decide the fit.
                double surprise = share * Math.min(sample[WEIGHTS], 5 * mean + 1) / mean;
                for (int k = 0; k < WEIGHTS; k++) {
                    seen[k] += surprise * sample[k];
                    expected[k] += share * sample[k];
                }
            }
            // The multiplicative update shifts weight between features slowly, so their ratios are raised to a power.
            double common = dot(weights, seen) / dot(weights, expected);
            for (int k = 0; k < WEIGHTS && common > 0; k++) {
                double ratio = expected[k] == 0 ? 1 : seen[k] / expected[k] / common;
                double change = common * Math.max(0.5, Math.min(2, StrictMath.pow(ratio, k == 0 ? 1 : BOLDNESS)));
                weights[k] = Math.max(1 / UNIT, Math.min(MAX_WEIGHT / UNIT, weights[k] * change));
            }
        }
        return Arrays.stream(weights)
                .mapToObj(weight -> (int) Math.round(weight * UNIT))
                .toList();
    }

    private static double dot(double[] first, double[] second) {
        return IntStream.range(0, WEIGHTS)
                .mapToDouble(k -> first[k] * second[k])
                .sum();
    }
}
