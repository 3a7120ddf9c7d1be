package org.mrtf.compressor.dataset;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayDescriber;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.codec.MrtfDatasetWriter;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.OrderedTasks;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;

/** The compression of a dataset: each variable in turn, with its own target, as a member of one file. */
public final class DatasetJob {
    static final Target LOSSLESS = Target.maxError(0);

    /** Variables of up to so many cells are compressed side by side, in memory. Larger ones use all threads themselves. */
    private static final long SMALL_CELLS = 1 << 20;

    /** The working memory that is set aside for each of those. */
    private static final long SMALL_BYTES = 128 * SMALL_CELLS;

    /** Writes one array file. */
    public interface ArrayJob {
        FileOverview run(Settings settings, ArraySource array, OutputStream out);
    }

    private record Member(
            DatasetVariable variable, FileOverview contents, ByteArrayOutputStream bytes, List<String> warnings) {}

    private final Settings settings;
    private final Dataset dataset;
    private final ArrayJob primaryJob;
    private final ArrayJob otherJob;
    private final VariableSettings chosen;
    private final Map<String, FileOverview> members = new HashMap<>();
    private final List<String> warnings = new ArrayList<>();
    private final double totalCells;
    private double doneCells;

    /** The primary array has a job of its own, which may run on a cluster. */
    public DatasetJob(Settings settings, Dataset given, ArrayJob primaryJob, ArrayJob otherJob) {
        given.requireComplete();
        this.settings = settings;
        this.dataset =
                given.isBareArray() || settings.edition() >= MrtfDatasetWriter.EDITION ? given : primaryAlone(given);
        this.primaryJob = primaryJob;
        this.otherJob = otherJob;
        this.chosen = new VariableSettings(settings, dataset);
        this.totalCells = dataset.variables().stream()
                .mapToDouble(variable -> (double) variable.count())
                .sum();
    }

    /** The first edition has no datasets. */
    private Dataset primaryAlone(Dataset whole) {
        DatasetVariable primary = whole.primary()
                .orElseThrow(
                        () -> new MrtfException(
                                "a dataset of several arrays needs edition 2 of the format; leave out --edition 1, or choose one array with --var"));
        warnings.add("--edition 1 keeps '" + primary.path()
                + "' alone, with its own attributes and axes, and not the rest of its dataset");
        DatasetVariable alone =
                DatasetVariable.of(primary.path(), primary.type(), primary.sizes(), () -> whole.array(primary.path()));
        return whole.withItems(Dataset.Model.ARRAYS, List.of(alone));
    }

    public DatasetContents run(OutputStream out) {
        warnings.addAll(chosen.warnings());
        try {
            long bytes = dataset.isBareArray() ? alone(out) : withCatalogue(out);
            return DatasetContents.of(dataset, !dataset.isBareArray(), bytes, members, warnings);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private long alone(OutputStream out) {
        DatasetVariable primary = dataset.requirePrimary();
        FileOverview contents = write(primary, chosen.of(primary), out);
        members.put(primary.path(), contents);
        warnings.addAll(contents.warnings());
        return contents.bytes();
    }

    private long withCatalogue(OutputStream out) throws IOException {
        MrtfDatasetWriter writer = MrtfDatasetWriter.start(out, dataset);
        List<DatasetVariable> order = writer.members();
        for (int next = 0; next < order.size(); ) {
            List<DatasetVariable> small = order.subList(next, order.size()).stream()
                    .takeWhile(this::isSmall)
                    .toList();
            if (small.isEmpty()) {
                DatasetVariable variable = order.get(next++);
                Progress share = settings.progress()
                        .between(doneCells / totalCells, (doneCells + (double) variable.count()) / totalCells);
                add(variable, write(variable, leavingRoom(variable, writer).withProgress(share), out), writer);
                continue;
            }
            int atOnce = (int) Math.min(small.size(), settings.memory() / SMALL_BYTES);
            OrderedTasks.run(small.size(), atOnce, i -> inMemory(small.get(i)), member -> append(member, writer, out));
            next += small.size();
        }
        return writer.finish();
    }

    private boolean isPrimary(DatasetVariable variable) {
        return dataset.primary().filter(variable::equals).isPresent();
    }

    /** Text of varying length may be of any size, which only opening it would tell. */
    private boolean isSmall(DatasetVariable variable) {
        return !isPrimary(variable)
                && variable.type().cells() > 0
                && variable.cellShape().count() <= SMALL_CELLS;
    }

    /** A ratio that is asked of the primary array holds for the whole file, unless that would halve the array's room. */
    private Settings leavingRoom(DatasetVariable variable, MrtfDatasetWriter writer) {
        Settings own = chosen.of(variable);
        if (!isPrimary(variable) || own.target().kind() != Target.Kind.RATIO) {
            return own;
        }
        long overhead = writer.overhead();
        if (2.0 * (double) overhead * own.target().value()
                <= (double) variable.count() * variable.type().cellType().bytes()) {
            return own.with(Option.RESERVED_BYTES, overhead);
        }
        warnings.add("--ratio holds for '" + variable.path() + "' alone, since the rest of the dataset takes "
                + overhead + " bytes more; --skip leaves variables out");
        return own;
    }

    private Member inMemory(DatasetVariable variable) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Settings own = chosen.of(variable).withProgress(Progress.NONE);
        try {
            return new Member(variable, write(variable, own, bytes), bytes, List.of());
        } catch (MrtfException e) {
            if (!chosen.mayFallBack(variable)) {
                throw e;
            }
            bytes.reset();
            FileOverview exact = write(variable, own.forExactValues(), bytes);
            return new Member(variable, exact, bytes, List.of(e.getMessage() + " (so it is stored exactly)"));
        }
    }

    private void append(Member member, MrtfDatasetWriter writer, OutputStream out) {
        try {
            member.bytes().writeTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        warnings.addAll(member.warnings());
        add(member.variable(), member.contents(), writer);
    }

    private void add(DatasetVariable variable, FileOverview contents, MrtfDatasetWriter writer) {
        writer.appended(contents.bytes());
        members.put(variable.path(), contents);
        contents.warnings().forEach(warning -> warnings.add("variable '" + variable.path() + "': " + warning));
        doneCells += (double) variable.count();
        settings.progress().report(doneCells / totalCells);
    }

    /** The primary array describes itself in full, for programs that know nothing of datasets. */
    private FileOverview write(DatasetVariable variable, Settings own, OutputStream out) {
        try (ArraySource array = isPrimary(variable) ? dataset.array(variable.path()) : variable.open()) {
            ArrayInfo named = ArrayDescriber.withAxisNames(variable, array.info());
            ArrayJob job = isPrimary(variable) ? primaryJob : otherJob;
            return job.run(own, named.equals(array.info()) ? array : ArrayView.described(array, named), out);
        } catch (MrtfException e) {
            throw isPrimary(variable)
                    ? e
                    : new MrtfException("variable '" + variable.path() + "': " + e.getMessage(), e);
        }
    }
}
