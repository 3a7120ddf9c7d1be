package org.mrtf.codec.integers;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.Shape;
import org.mrtf.codec.CodecException;

/** The neighbours, or taps, that a cell is coded from. A set of taps is a {@code long} with a bit for each. */
final class Stencil {
    static final int MAX_TAPS = 63;
    static final int MAX_REACH = 127;

    private final int[][] offsets;

    Stencil(List<int[]> offsets) {
        this.offsets = offsets.toArray(new int[0][]);
    }

    static Stencil parse(List<Integer> numbers, int modes) {
        if (numbers.size() % modes != 0 || numbers.size() / modes > MAX_TAPS) {
            throw CodecException.corrupt(numbers.size() + " numbers are not the taps of coded integers");
        }
        List<int[]> offsets = new ArrayList<>();
        for (int start = 0; start < numbers.size(); start += modes) {
            int[] offset = new int[modes];
            int leading = 0;
            for (int mode = 0; mode < modes; mode++) {
                offset[mode] = numbers.get(start + mode);
                leading = leading == 0 ? offset[mode] : leading;
                if (offset[mode] < -MAX_REACH || offset[mode] > MAX_REACH) {
                    throw CodecException.corrupt("a tap reaches " + offset[mode] + " cells");
                }
            }
            if (leading >= 0) {
                throw CodecException.corrupt("a tap does not point to an earlier cell");
            }
            offsets.add(offset);
        }
        return new Stencil(offsets);
    }

    /** The nearest earlier cells in a block, nearest first. */
    static Stencil nearest(Shape block, int count) {
        // Taps reach along the longest modes alone, or a dozen modes would have half a million of them.
        List<Integer> modes = IntStream.range(0, block.modes())
                .filter(mode -> block.size(mode) > 1)
                .boxed()
                .sorted(Comparator.comparingLong(mode -> -block.size(mode)))
                .limit(6)
                .sorted()
                .toList();
        int reach = modes.size() == 1 ? 12 : modes.size() == 2 ? 3 : modes.size() <= 4 ? 2 : 1;
        int side = 2 * reach + 1;
        List<int[]> offsets = new ArrayList<>();
        for (int code = (int) Math.pow(side, modes.size()) / 2 - 1; code >= 0; code--) {
            int[] offset = new int[block.modes()];
            boolean fits = true;
            for (int i = modes.size() - 1, rest = code; i >= 0; i--, rest /= side) {
                offset[modes.get(i)] = rest % side - reach;
                fits &= Math.abs(rest % side - reach) < block.size(modes.get(i));
            }
            if (fits) {
                offsets.add(offset);
            }
        }
        offsets.sort(Comparator.comparingInt(Stencil::squaredLength));
        return new Stencil(offsets.subList(0, Math.min(count, offsets.size())));
    }

    private static int squaredLength(int[] offset) {
        return Arrays.stream(offset).map(step -> step * step).sum();
    }

    int size() {
        return offsets.length;
    }

    int squaredLength(int tap) {
        return squaredLength(offsets[tap]);
    }

    List<Integer> numbers(int tap) {
        return Arrays.stream(offsets[tap]).boxed().toList();
    }

    /** How many cells before a cell each tap lies, in a row-major array. It holds for taps that are inside. */
    int[] distances(Shape shape) {
        int[] distances = new int[offsets.length];
        for (int tap = 0; tap < offsets.length; tap++) {
            for (int mode = 0; mode < shape.modes(); mode++) {
                distances[tap] = distances[tap] * shape.intSize(mode) - offsets[tap][mode];
            }
        }
        return distances;
    }

    /** The taps that stay inside along one mode. */
    long inside(int mode, long index, long size) {
        long taps = 0;
        for (int tap = 0; tap < offsets.length; tap++) {
            long reached = index + offsets[tap][mode];
            taps |= reached >= 0 && reached < size ? 1L << tap : 0;
        }
        return taps;
    }

    /** {@link #inside} for every index of a mode. */
    long[] inside(int mode, int size) {
        long[] taps = new long[size];
        for (int index = 0; index < size; index++) {
            boolean interior = index > MAX_REACH && index < size - MAX_REACH;
            taps[index] = interior ? taps[index - 1] : inside(mode, index, size);
        }
        return taps;
    }

    /** Receives where a row starts, and the taps that stay inside along all modes but the last. */
    interface RowVisitor {
        void visit(int start, long taps);
    }

    void forEachRow(Shape block, RowVisitor visitor) {
        int last = block.modes() - 1;
        int[] outer =
                IntStream.range(0, last).filter(mode -> block.size(mode) > 1).toArray();
        long[][] inside = new long[outer.length][];
        Arrays.setAll(inside, i -> inside(outer[i], block.intSize(outer[i])));
        long always = -1;
        for (int mode = 0; mode < last; mode++) {
            always &= block.size(mode) == 1 ? inside(mode, 0, 1) : -1;
        }
        int[] index = new int[outer.length];
        for (int start = 0; start < block.count(); start += block.intSize(last)) {
            long taps = always;
            for (int i = 0; i < outer.length; i++) {
                taps &= inside[i][index[i]];
            }
            visitor.visit(start, taps);
            for (int i = outer.length - 1; i >= 0 && ++index[i] == inside[i].length; i--) {
                index[i] = 0;
            }
        }
    }
}
