package org.mrtf.spark;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.compressor.job.Job;
import org.mrtf.compressor.job.SerializedTile;
import org.mrtf.compressor.job.TileSurvey;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.compressor.tile.TileValues;
import org.mrtf.io.ReadOptions;

/**
 * What an executor needs to do its share of a job, and the two kinds of task that it runs.
 *
 * @param settings with the tiles that the driver chose
 * @param array the shape and type that the driver found
 */
record ExecutorJob(Settings settings, HadoopFile input, ReadOptions options, String array) implements Serializable {
    List<TileSurvey> survey(TileRange range) {
        try (ArraySource source = open()) {
            Job job = new Job(settings, source);
            List<TileSurvey> surveys = new ArrayList<>();
            for (int tile = range.from(); tile < range.to(); tile++) {
                surveys.add(onTile(job, source, tile, job::survey));
            }
            return surveys;
        }
    }

    TaskFiles.TaskFile encode(TileRange range, List<Allowance> allowances, TaskFiles taskFiles) {
        try (ArraySource source = open()) {
            Job job = new Job(settings, source);
            Progress untilKilled = TaskResources.untilKilled();
            return taskFiles.write(range, tile -> {
                Allowance allowance = allowances.get(tile - range.from());
                return onTile(
                        job, source, tile, values -> new SerializedTile(job.encode(values, allowance, untilKilled)));
            });
        }
    }

    private static <T> T onTile(Job job, ArraySource source, int tile, Function<TileValues, T> work) {
        return TaskResources.computeTile(job.tilesAtOnce(), () -> work.apply(job.read(source, tile)));
    }

    private ArraySource open() {
        ArraySource source = input.open(options);
        if (!source.info().toString().equals(array)) {
            source.close();
            throw new MrtfException(input + " is " + source.info() + " on an executor and " + array
                    + " on the driver; give one file that all machines share, and leave it as it is");
        }
        return source;
    }
}
