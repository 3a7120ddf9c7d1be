package org.mrtf.spark;

import java.io.OutputStream;
import java.util.function.BiFunction;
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
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;
import org.mrtf.compressor.dataset.DatasetJob;
import org.mrtf.compressor.job.Job;
import org.mrtf.compressor.settings.Settings;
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
        HadoopFile file = locate(input);
        return compressor.runWith(settings -> {
            try (ArraySource source = file.open(options)) {
                return write(settings, file, options, output, (job, out) -> job.run(settings, source, out));
            }
        });
    }

    /**
     * As {@link #compress(Compressor, String, ReadOptions, String)}, but keeps the dataset around the array, as {@code
     * mrtf compress} does. Executors compress its {@linkplain org.mrtf.api.dataset.Dataset#primary primary} array, which
     * the options must name if it is not obvious, and the driver compresses the coordinates and the rest.
     */
    public DatasetSummary compressDataset(Compressor compressor, String input, ReadOptions options, String output) {
        HadoopFile file = locate(input);
        return compressor.runOnDatasetWith(settings -> {
            try (var dataset = file.openDataset(options)) {
                dataset.requirePrimary();
                DatasetJob.ArrayJob onDriver = (own, array, out) -> new Job(own, array).run(array, out);
                return write(
                        settings,
                        file,
                        options,
                        output,
                        (job, out) -> new DatasetJob(settings, dataset, job, onDriver).run(out));
            }
        });
    }

    private <T> T write(
            Settings settings,
            HadoopFile input,
            ReadOptions options,
            String name,
            BiFunction<ClusterJob, OutputStream, T> content) {
        HadoopFile output = locate(name);
        if (output.isSameFile(input) && !input.readsAsCompressed(options)) {
            throw new MrtfException(output + " is the input, which would be lost; choose another name");
        }
        try (StagingFolder staging = new StagingFolder(output, settings.replaces())) {
            ClusterJob job = new ClusterJob(context, input, options, new TaskFiles(staging.folder()));
            return staging.commit(out -> content.apply(job, out));
        }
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
