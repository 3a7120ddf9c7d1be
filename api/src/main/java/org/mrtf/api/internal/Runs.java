package org.mrtf.api.internal;

import org.mrtf.api.Region;
import org.mrtf.api.Shape;

/** Walks a region of a row-major array as contiguous runs. */
public final class Runs {
    /** Receives a run's offset in each of two arrays, and its length, all in values. */
    public interface Visitor {
        void visit(long first, long second, long length);
    }

    private Runs() {}

    /** Visits, in order, the longest runs that are contiguous in both of two regions of one shape. */
    public static void pair(Shape firstArray, Region first, Shape secondArray, Region second, Visitor visitor) {
        first.requireInside(firstArray);
        second.requireInside(secondArray);
        Shape box = first.shape();
        if (!box.equals(second.shape())) {
            throw new IllegalArgumentException("regions " + first + " and " + second + " differ in shape");
        }
        int modes = box.modes();
        int outer = Math.max(modes - 1, 0);
        while (outer > 0 && box.size(outer) == firstArray.size(outer) && box.size(outer) == secondArray.size(outer)) {
            outer--;
        }
        long length = box.count(outer, modes);
        long[] index = new long[modes];
        for (long run = box.count(0, outer); run > 0; run--) {
            visitor.visit(offset(firstArray, first, index), offset(secondArray, second, index), length);
            for (int mode = outer - 1; mode >= 0 && ++index[mode] == box.size(mode); mode--) {
                index[mode] = 0;
            }
        }
    }

    private static long offset(Shape array, Region region, long[] index) {
        long offset = 0;
        for (int mode = 0; mode < index.length; mode++) {
            offset = offset * array.size(mode) + region.start(mode) + index[mode];
        }
        return offset;
    }
}
