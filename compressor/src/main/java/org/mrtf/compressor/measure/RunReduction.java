package org.mrtf.compressor.measure;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.mrtf.api.internal.Parallel;

/** A parallel reduction over runs of cells, whose result does not depend on the number of threads. */
final class RunReduction {
    /** The most cells in a run; a few runs of doubles fit the first-level cache. */
    static final int RUN = 1024;

    private static final int RUNS_PER_TASK = 128;

    /** Measures one run after another, with scratch memory of its own. */
    interface Meter<T> {
        T measure(int from, int length);
    }

    private RunReduction() {}

    static <T> T over(int count, T empty, Supplier<Meter<T>> meters, BinaryOperator<T> combine) {
        int grain = RUN * RUNS_PER_TASK;
        List<T> partial = new ArrayList<>(Collections.nCopies((count - 1) / grain + 1, empty));
        Parallel.forRanges(count, grain, (from, to) -> {
            Meter<T> meter = meters.get();
            T sum = empty;
            for (int start = from; start < to; start += RUN) {
                sum = combine.apply(sum, meter.measure(start, Math.min(RUN, to - start)));
            }
            partial.set(from / grain, sum);
        });
        T sum = empty;
        for (T part : partial) {
            sum = combine.apply(sum, part);
        }
        return sum;
    }
}
