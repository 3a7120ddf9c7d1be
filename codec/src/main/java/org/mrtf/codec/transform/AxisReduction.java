package org.mrtf.codec.transform;

import java.util.ArrayList;
import java.util.Collections;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.ModeMap;
import org.mrtf.codec.transform.AxisTransform.Kind;

/**
 * An axis without its finest bands. The coarse bands alone are the transform of a shorter axis, whose values are those
 * of the full one on a coarser grid.
 *
 * @param halvings how many times the resolution is halved
 * @param frequencies how many frequencies of each stretch a DCT keeps
 */
public record AxisReduction(AxisTransform full, int fullSize, int halvings, int frequencies) {
    /**
     * The reductions that come nearest to some numbers of halvings without passing them. The axes of a pyramid split
     * together, so they lose their bands together.
     *
     * @param onlyMeans for each axis, whether nothing is wanted of a DCT's stretches but their means
     */
    public static List<AxisReduction> of(
            int[] sizes, List<AxisTransform> transforms, int[] wanted, boolean[] onlyMeans) {
        // The last stretch of a shifted DCT joins both ends of the axis, which few frequencies would blur.
        int[] allowed = IntStream.range(0, sizes.length)
                .map(axis -> transforms.get(axis).shift() > 0 && !onlyMeans[axis] ? 0 : wanted[axis])
                .toArray();
        List<AxisReduction> reductions = new ArrayList<>();
        for (int axis = 0; axis < sizes.length; axis++) {
            AxisTransform own = transforms.get(axis);
            int halvings = hasBands(own, sizes[axis]) ? allowed[axis] : 0;
            boolean means = true;
            for (int other = 0; other < sizes.length && halvings > 0; other++) {
                AxisTransform theirs = transforms.get(other);
                if (theirs.pyramid() == own.pyramid() && hasBands(theirs, sizes[other])) {
                    boolean alike = (theirs.kind() == Kind.DCT) == (own.kind() == Kind.DCT);
                    halvings = alike ? Math.min(halvings, allowed[other]) : 0;
                    means &= onlyMeans[other];
                }
            }
            reductions.add(new AxisReduction(
                    own,
                    sizes[axis],
                    own.kind() == Kind.DCT ? halvings : Math.min(halvings, own.levels()),
                    means && halvings > 0 ? 1 : Math.max(2, own.length() >> halvings)));
        }
        return Collections.unmodifiableList(reductions);
    }

    /** Whether the blocks of a range of an axis consist of whole stretches of a DCT, and so need only its first frequency. */
    public static boolean needsOnlyMeans(AxisTransform transform, int halvings, long start, long length, int blocks) {
        int stretch = transform.length();
        return stretch > 0
                && stretch >> halvings <= 2
                && (start - transform.shift()) % stretch == 0
                && length % ((long) stretch * blocks) == 0;
    }

    /** Whether a transform cuts an axis into bands. */
    public static boolean hasBands(AxisTransform transform, int size) {
        return transform.stages() > 0 && transform.length() != size;
    }

    /** The size of the shorter axis. */
    public int size() {
        if (full.kind() != Kind.DCT) {
            return ((fullSize - 1) >> halvings) + 1;
        }
        return fullSize / full.length() * frequencies + Math.min(fullSize % full.length(), frequencies);
    }

    /** The transform of the shorter axis. */
    public AxisTransform transform() {
        if (halvings == 0) {
            return full;
        }
        if (full.kind() != Kind.DCT) {
            return new AxisTransform(full.kind(), full.levels() - halvings, full.pyramid(), 0, 0);
        }
        return frequencies == 1
                ? AxisTransform.cdf97(full.levels(), full.pyramid())
                : AxisTransform.dct(frequencies, 0, full.levels(), full.pyramid());
    }

    /** The index on the shorter axis that lies nearest to a place on the full one, given in halves of an index. */
    private int nearest(int halves) {
        int index = halves / 2;
        if (halvings == 0) {
            return index;
        }
        if (full.kind() == Kind.DCT) {
            int shifted = Math.floorMod(index - full.shift(), fullSize);
            int count = stretchLength(index);
            int within = 2 * (shifted % full.length()) + halves % 2;
            return shifted / full.length() * frequencies + within * Math.min(count, frequencies) / (2 * count);
        }
        return index >> halvings;
    }

    /** The start and the end of the range of the shorter axis that a range of the full one needs. */
    public int[] rangeFor(int from, int to) {
        if (full.kind() == Kind.CDF97 && halvings > 0) {
            int[] lows = Cdf97Wavelet.lowsFor(fullSize, from, to);
            return halved().rangeFor(lows[0], lows[1]);
        }
        IntSummaryStatistics needed =
                IntStream.range(2 * from, 2 * to).map(this::nearest).summaryStatistics();
        return new int[] {needed.getMin(), needed.getMax() + 1};
    }

    /** The reduction of a wavelet's first low band that ends at the same axis. */
    private AxisReduction halved() {
        return new AxisReduction(full, (fullSize + 1) / 2, halvings - 1, frequencies);
    }

    /** The map that estimates a range of the full axis from its {@link #rangeFor}, and then applies another. */
    public ModeMap toFullResolution(int from, int to, ModeMap then) {
        if (halvings == 0) {
            return then;
        }
        if (full.kind() == Kind.CDF97) {
            int[] lows = Cdf97Wavelet.lowsFor(fullSize, from, to);
            return halved().toFullResolution(
                            lows[0],
                            lows[1],
                            Cdf97Wavelet.fromLows(fullSize, from, to).andThen(then));
        }
        int[] range = rangeFor(from, to);
        int[] halves = IntStream.range(2 * from, 2 * to)
                .map(half -> nearest(half) - range[0])
                .toArray();
        int[] pairs = IntStream.rangeClosed(0, to - from).map(i -> 2 * i).toArray();
        return ModeMap.select(range[1] - range[0], halves)
                .andThen(ModeMap.means(halves.length, pairs))
                .andThen(ModeMap.diagonal(
                        IntStream.range(from, to).mapToDouble(this::gain).toArray()))
                .andThen(then);
    }

    /** Orthonormal transforms keep the sum of squares, so fewer values are larger ones. */
    private double gain(int index) {
        if (full.kind() != Kind.DCT) {
            return Math.pow(2, -0.5 * halvings);
        }
        int count = stretchLength(index);
        return Math.sqrt((double) Math.min(count, frequencies) / count);
    }

    private int stretchLength(int index) {
        int start = Math.floorMod(index - full.shift(), fullSize) / full.length() * full.length();
        return Math.min(full.length(), fullSize - start);
    }
}
