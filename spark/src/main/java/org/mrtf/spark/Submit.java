package org.mrtf.spark;

import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.mrtf.api.MrtfException;
import org.mrtf.cli.ClusterCommand;
import org.mrtf.compressor.Compressor;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.io.ReadOptions;

/** The entry point for {@code spark-submit}, which takes the arguments of {@code mrtf compress}. */
public final class Submit {
    private Submit() {}

    public static void main(String[] args) {
        int status = ClusterCommand.execute("mrtf-spark", Submit::compress, args);
        // YARN takes any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    private static DatasetSummary compress(Compressor compressor, String input, ReadOptions options, String output) {
        if (!new SparkConf().contains("spark.master")) {
            throw new MrtfException("no Spark master is set; start this jar with spark-submit");
        }
        SparkSession spark =
                SparkSession.builder().appName("mrtf compress " + input).getOrCreate();
        try {
            return MrtfSpark.on(spark).compressDataset(compressor, input, options, output);
        } finally {
            spark.stop();
        }
    }
}
