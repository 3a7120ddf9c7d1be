package org.mrtf.spark;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** The tiles of one task, {@code from} to {@code to - 1}. */
record TileRange(int from, int to) implements Serializable {
    /** Enough to even out tiles of unequal cost. */
    private static final int TASKS_PER_CORE = 4;

    /** Few enough that a lost task costs under a minute, and enough to pay for opening the file. */
    private static final int MOST_TILES = 16;

    /** Executors may still be joining when a job is planned. */
    private static final int LEAST_TASKS = 32;

    static List<TileRange> cut(JavaSparkContext context, int tiles) {
        int wanted = Math.max(LEAST_TASKS, TASKS_PER_CORE * context.defaultParallelism());
        int length = Math.max(1, Math.min(MOST_TILES, tiles / wanted));
        return IntStream.rangeClosed(0, (tiles - 1) / length)
                .mapToObj(task -> new TileRange(task * length, (int) Math.min(tiles, (task + 1L) * length)))
                .toList();
    }

    /** The ranges of so many tiles, each in a partition of its own. */
    static JavaRDD<TileRange> spread(JavaSparkContext context, int tiles) {
        List<TileRange> ranges = cut(context, tiles);
        return context.parallelize(ranges, ranges.size());
    }
}
