package org.mrtf.compressor;

import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Limits;
import org.mrtf.codec.MrtfDatasetReader;
import org.mrtf.compressor.dataset.DatasetComparison;
import org.mrtf.compressor.dataset.DatasetContents;
import org.mrtf.compressor.dataset.DatasetCut;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.SharedProgress;

/**
 * An open file as a dataset. It is thread-safe, and reads only the variables that it is asked for. A file of one array
 * is a dataset of that one.
 *
 * <pre>{@code
 * try (MrtfDataset file = MrtfDataset.open(Path.of("run.mrtf"))) {
 *     DatasetFiles.write(file.dataset(), Path.of("back.nc"));
 * }
 * }</pre>
 */
public final class MrtfDataset implements AutoCloseable {
    private final MrtfDatasetReader reader;
    private final Supplier<BaseFormats> formats;
    private final Dataset dataset;

    private MrtfDataset(MrtfDatasetReader reader, Supplier<BaseFormats> formats) {
        this(reader, formats, reader.description());
    }

    private MrtfDataset(MrtfDatasetReader reader, Supplier<BaseFormats> formats, Dataset description) {
        this.reader = reader;
        this.formats = formats;
        this.dataset = description
                .map(variable -> variable.withValues(() -> array(variable.path())))
                .closing(reader::close);
    }

    public static MrtfDataset open(Path file) {
        return new MrtfDataset(MrtfDatasetReader.open(file, Limits.defaults()), BaseFormats::installed);
    }

    /** Opens a file behind any channel, with limits and base formats of the caller's choice. Closing it closes the channel. */
    public static MrtfDataset open(SeekableByteChannel channel, Limits limits, BaseFormats formats) {
        return new MrtfDataset(MrtfDatasetReader.open(channel, limits), () -> formats);
    }

    /** Whether the file has a catalogue of variables, and is not one array. */
    public boolean hasCatalogue() {
        return reader.hasCatalogue();
    }

    /** All that the file holds. Closing it closes the file. */
    public Dataset dataset() {
        return dataset;
    }

    /** The same open file as if it held only one variable, with all that describes it ({@code --var}). */
    public MrtfDataset select(String name) {
        return new MrtfDataset(reader, formats, dataset.select(name));
    }

    /** The cells of one {@link Dataset#variable variable}, to read or to compute on. Closing them leaves this file open. */
    public MrtfFile array(String name) {
        return new MrtfFile(reader.member(name), formats);
    }

    /**
     * A view of one variable as the primary array of a dataset, with all that describes it cut to match. On a coarser
     * grid, bounds are those of the joined cells, cell measures are sums, and flags and text are those of the first cell.
     *
     * @param choice makes the view from all the values, as in {@code all -> all.select("0,:,:").downsample(2)}
     */
    public Dataset view(String name, UnaryOperator<View> choice) {
        Dataset selected = dataset.select(name);
        DatasetVariable variable = selected.requirePrimary();
        if (!variable.type().isNumber()) {
            throw new MrtfException("'" + variable.path() + "' holds " + variable.type()
                    + " values, which are read whole; leave out the selection");
        }
        View view = choice.apply(array(variable.path()).view());
        return new DatasetCut(
                        selected,
                        view,
                        view.selection().modes(),
                        other -> array(other.path()).view())
                .result();
    }

    /** What the catalogue and the members' own headers say. */
    public DatasetSummary summary() {
        Map<String, FileOverview> members = new HashMap<>();
        forEach(
                dataset,
                Progress.NONE,
                (path, share) -> members.put(path, array(path).contents()));
        return new DatasetSummary(DatasetContents.of(dataset, hasCatalogue(), reader.byteSize(), members, List.of()));
    }

    /**
     * Checks every checksum and decodes every tile.
     *
     * @throws MrtfException naming the first variable that is damaged
     */
    public void verify(Progress progress) {
        forEach(dataset, progress, (path, share) -> array(path).verify(share));
    }

    /**
     * Verifies each variable, and measures it against the one of its name in the original.
     *
     * @return the accuracy of each variable that has values, by path
     * @throws MrtfException if a variable is damaged, misses its target, or differs in its gaps, shape or attributes
     */
    public Map<String, Accuracy> verifyAgainst(Dataset original, Progress progress) {
        DatasetComparison.requireSameDescription(dataset, original);
        Map<String, Accuracy> measured = new LinkedHashMap<>();
        forEach(dataset, progress, (path, share) -> {
            try (ArraySource values = original.variable(path).open()) {
                measured.put(path, array(path).verifyAgainst(values, share));
            } catch (CodecException e) {
                throw e;
            } catch (MrtfException e) {
                throw new MrtfException("variable '" + path + "': " + e.getMessage(), e);
            }
        });
        return measured;
    }

    private static void forEach(Dataset dataset, Progress progress, BiConsumer<String, Progress> action) {
        List<DatasetVariable> variables = dataset.variables().stream()
                .filter(variable -> variable.count() > 0)
                .toList();
        SharedProgress shared = new SharedProgress(progress, variables.size());
        variables.forEach(variable -> action.accept(variable.path(), shared.step()));
    }

    @Override
    public void close() {
        reader.close();
    }
}
