package org.mrtf.codec.quantized;

import java.util.Arrays;
import org.mrtf.codec.entropy.BitModels;

/** Viterbi's search for the indices of a run that cost least in squared error plus bits. */
final class TrellisSearch {
    /** The squared error, in squared steps, that one bit is worth. */
    private static final double BIT_PRICE = 0.27;

    private static final int REFRESH = 4096;
    private static final int ROOT_UNIT = 64;
    private static final int UNIT = ROOT_UNIT * ROOT_UNIT;
    private static final int HUGE = 1 << 20;
    private static final int UNREACHED = 1 << 28;
    private static final int ZERO_FOR_THREE = 1 << Trellis.STATES;
    private static final int TABLE = IndexCode.UNARY + 1;
    private static final int BIT = (int) (BIT_PRICE * UNIT);
    private static final int[] PRICES = new int[1024];

    static {
        for (int i = 0; i < PRICES.length; i++) {
            PRICES[i] = (int) (-BIT * StrictMath.log((i + 0.5) / PRICES.length) / StrictMath.log(2));
        }
    }

    private final IndexCode code;
    private final int[] prices = new int[2 * IndexCode.CLASSES * TABLE];

    private final long[] floors;

    // The cost of the nearest magnitude with each remainder modulo 4, which are the labels of the branches.
    private final int[] branches = new int[4];

    // For each coefficient, bit s is the parity of the index on the best path into state s.
    private final int[] choices;
    private final long[] indices;
    private final int[] costs = new int[Trellis.STATES];
    private int length;
    private int sinceRefresh = REFRESH;

    TrellisSearch(IndexCode code, int capacity) {
        this.code = code;
        this.floors = new long[capacity];
        this.choices = new int[capacity];
        this.indices = new long[capacity];
    }

    void start(int state) {
        if (sinceRefresh >= REFRESH) {
            refreshPrices();
        }
        Arrays.fill(costs, UNREACHED);
        costs[state] = 0;
        length = 0;
    }

    private void refreshPrices() {
        sinceRefresh = 0;
        for (int table = 0; table < 2 * IndexCode.CLASSES; table++) {
            int sum = 0;
            for (int count = 0; count < IndexCode.UNARY; count++) {
                int stop = code.stopProbability(table, count);
                prices[table * TABLE + count] =
                        sum + PRICES[stop >> 6] + (count > 0 && table < 2 * IndexCode.PLAIN_CLASSES ? BIT : 0);
                sum += PRICES[(BitModels.ONE - stop) >> 6];
            }
            prices[table * TABLE + IndexCode.UNARY] = sum + 3 * BIT;
        }
    }

    /** Extends every path by a coefficient of this size, in steps. */
    void add(double size, int expected) {
        int chosen = price(size, expected);
        int b0 = branches[0];
        int b1 = branches[1];
        int b2 = branches[2];
        int b3 = branches[3];
        int c0 = costs[0];
        int c1 = costs[1];
        int c2 = costs[2];
        int c3 = costs[3];
        int c4 = costs[4];
        int c5 = costs[5];
        int c6 = costs[6];
        int c7 = costs[7];
        // Trellis.previous, written out.
        chosen |= choose(0, c0 + b0, c4 + b2);
        chosen |= choose(1, c2 + b0, c6 + b2);
        chosen |= choose(2, c4 + b0, c0 + b2);
        chosen |= choose(3, c6 + b0, c2 + b2);
        chosen |= choose(4, c3 + b3, c7 + b1);
        chosen |= choose(5, c1 + b3, c5 + b1);
        chosen |= choose(6, c7 + b3, c3 + b1);
        chosen |= choose(7, c5 + b3, c1 + b1);
        choices[length++] = chosen;
    }

    private int choose(int state, int byEven, int byOdd) {
        int gap = byOdd - byEven;
        costs[state] = byEven + (gap & (gap >> 31));
        return (gap >>> 31) << state;
    }

    private int price(double size, int expected) {
        long floor = (long) size;
        floors[length] = floor;
        int fraction = (int) ((size - floor) * ROOT_UNIT);
        // All large magnitudes cost alike, so only their last bits matter.
        int whole = floor < HUGE ? (int) floor : HUGE + (int) (floor & 3);
        int first = 2 * IndexCode.classOf(expected) * TABLE;
        int raw = IndexCode.rawBits(expected);
        price(whole - 1, fraction + ROOT_UNIT, first, raw);
        price(whole, fraction, first, raw);
        price(whole + 1, fraction - ROOT_UNIT, first, raw);
        price(whole + 2, fraction - 2 * ROOT_UNIT, first, raw);
        // An odd state has 0 where it would have -1, on the branch that also has 3.
        int distance = Math.min(whole, 4) * ROOT_UNIT + fraction;
        int gap = whole < 3 ? distance * distance + prices[first + TABLE] - branches[3] : 0;
        branches[3] += gap & (gap >> 31);
        return (gap >> 31) & ZERO_FOR_THREE;
    }

    private void price(int magnitude, int miss, int first, int raw) {
        int high = Math.min((magnitude + 1) >> (raw + 1), IndexCode.UNARY);
        branches[magnitude & 3] = miss * miss + prices[first + (magnitude & 1) * TABLE + high];
    }

    /** The indices on the cheapest path, valid until the next search. */
    long[] finish() {
        int state = 0;
        for (int other = 1; other < costs.length; other++) {
            state = costs[other] < costs[state] ? other : state;
        }
        for (int i = length - 1; i >= 0; i--) {
            int parity = choices[i] >> state & 1;
            state = Trellis.previous(state, parity);
            int branch = (2 * parity - (state & 1)) & 3;
            long magnitude = floors[i] - 1 + ((branch - floors[i] + 1) & 3);
            indices[i] = branch == 3 && choices[i] >= ZERO_FOR_THREE ? 0 : (magnitude + 1) >> 1;
        }
        sinceRefresh += length;
        return indices;
    }
}
