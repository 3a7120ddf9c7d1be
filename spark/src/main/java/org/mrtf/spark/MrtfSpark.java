package org.mrtf.spark;

import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import org.mrtf.io.ReadOptions;

/**
 * MRTF on a Spark session. Files are named by paths or URIs of Hadoop's file systems, which the driver and every
 * executor must reach. A failure is an {@link MrtfException}.
 *
 * <pre>{@code
 * MrtfSpark.on(spark).compress(Compressor.to(Target.error(0.05)), "hdfs:///cube.npy", "hdfs:///cube.mrtf");
 * }</pre>
 */
public final class MrtfSpark {
    private final SparkSession spark;
    private final JavaSparkContext context;

    private MrtfSpark(SparkSession spark) {
        this.spark = spark;
        this.context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    public static MrtfSpark on(SparkSession spark) {
        return new MrtfSpark(spark);
    }

    /** Compresses the one obvious array of a file. */
    public Summary compress(Compressor compressor, String input, String output) {
        return compress(compressor, input, ReadOptions.defaults(), output);
    }

    /**
     * Writes the file that one machine would write with the same tiles. It appears whole or not at all. The
     * compressor's memory is that of each executor. Its threads, formats and progress do not apply: a task has the
     * cores that Spark gives it, and the formats on its class path.
     */
    public Summary compress(Compressor compressor, String input, ReadOptions options, String output) {
        return compressor.runWith(
                settings -> new ClusterJob(context, settings, locate(input), options).write(locate(output)));
    }

    /** The tiles of a {@code .mrtf} file, which executors decode when an action asks for them. */
    public Dataset<Tile> tiles(String file) {
        HadoopFile location = locate(file);
        long count;
        try (MrtfFile opened = location.openCompressed()) {
            count = Tile.tilingOf(opened).count();
        }
        if (count > Integer.MAX_VALUE) {
            throw new MrtfException(file + " holds too many values to expand; compute on it with MrtfFile instead");
        }
        FlatMapFunction<TileRange, Tile> decode = range -> {
            ArraySource array = TaskResources.closeAtEnd(location.openCompressed());
            Tiling tiling = Tile.tilingOf(array);
            return IntStream.range(range.from(), range.to())
                    .mapToObj(tile -> TaskResources.compute(() -> Tile.read(array, tiling, tile)))
                    .iterator();
        };
        return spark.createDataset(
                TileRange.spread(context, (int) count).flatMap(decode).rdd(), Encoders.bean(Tile.class));
    }

    private HadoopFile locate(String name) {
        return HadoopFile.of(name, context.hadoopConfiguration());
    }
}
