package org.mrtf.spark;

import java.io.OutputStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.compressor.dataset.DatasetJob;
import org.mrtf.compressor.job.Assembly;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.Job;
import org.mrtf.compressor.job.TileSurvey;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.Allowance;
import org.mrtf.io.ReadOptions;

/**
 * The stages of a {@link Job} on Spark. Executors survey the tiles, the driver shares the target, executors encode the
 * tiles into {@link TaskFiles}, and the driver copies those into the file, a tile at a time.
 */
final class ClusterJob implements DatasetJob.ArrayJob {
    private final JavaSparkContext context;
    private final HadoopFile input;
    private final ReadOptions options;
    private final TaskFiles taskFiles;

    private record Assignment(TileRange range, List<Allowance> allowances) implements Serializable {}

    ClusterJob(JavaSparkContext context, HadoopFile input, ReadOptions options, TaskFiles taskFiles) {
        this.context = context;
        this.input = input;
        this.options = options;
        this.taskFiles = taskFiles;
    }

    /** The source is the driver's copy of the input's array. Each executor opens its own. */
    @Override
    public FileOverview run(Settings settings, ArraySource source, OutputStream out) {
        Job job = new Job(settings, source, executorHeap());
        Settings tiled = settings.withTile(Arrays.copyOf(
                job.tiling().tileShape().sizes(),
                Math.max(1, source.info().logicalShape().modes())));
        Broadcast<ExecutorJob> sent = context.broadcast(
                new ExecutorJob(tiled, input, options, source.info().toString()));
        List<TaskFiles.TaskFile> written;
        try {
            written = encode(sent, allowances(job, sent), taskFiles);
        } finally {
            sent.unpersist();
        }
        Assembly assembly = job.assemble(out);
        written.forEach(taskFile -> taskFiles.drain(taskFile, tile -> assembly.append(tile.open())));
        return assembly.finish();
    }

    private long executorHeap() {
        return context.isLocal()
                ? Runtime.getRuntime().maxMemory()
                : (long) context.sc().executorMemory() << 20;
    }

    private List<Allowance> allowances(Job job, Broadcast<ExecutorJob> sent) {
        int count = (int) job.tiling().count();
        return job.uniformAllowance()
                .map(allowance -> Collections.nCopies(count, allowance))
                .orElseGet(() -> job.share(survey(sent, count)));
    }

    private List<TileSurvey> survey(Broadcast<ExecutorJob> sent, int count) {
        return explained(() -> TileRange.spread(context, count)
                .flatMap(range -> sent.value().survey(range).iterator())
                .collect());
    }

    private List<TaskFiles.TaskFile> encode(
            Broadcast<ExecutorJob> sent, List<Allowance> allowances, TaskFiles taskFiles) {
        List<Assignment> tasks = TileRange.cut(context, allowances.size()).stream()
                .map(range -> new Assignment(range, List.copyOf(allowances.subList(range.from(), range.to()))))
                .toList();
        return explained(() -> context.parallelize(tasks, tasks.size())
                .map(task -> sent.value().encode(task.range(), task.allowances(), taskFiles))
                .collect());
    }

    /** Runs an action, and reports a failed task by its own message, without the text that Spark wraps around it. */
    private static <T> T explained(Supplier<T> action) {
        try {
            return action.get();
        } catch (Exception e) { // Scala throws Spark's checked exception without declaring it.
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof MrtfException) {
                    throw new MrtfException(HadoopFile.firstLine(cause), e);
                }
            }
            if (e instanceof SparkException) {
                throw new MrtfException(
                        "the Spark job failed: " + HadoopFile.firstLine(e) + "; see the executors' logs", e);
            }
            throw e;
        }
    }
}
