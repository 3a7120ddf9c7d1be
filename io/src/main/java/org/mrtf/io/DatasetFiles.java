package org.mrtf.io;

import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Predicate;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.DatasetWriter;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Output;
import org.mrtf.io.netcdf.CfInventory;

/**
 * Reads and writes whole files as datasets: NetCDF, HDF5, .npz and .mat. A file of any other type that {@link
 * ArrayFiles} knows is a dataset of one array.
 */
public final class DatasetFiles {
    private DatasetFiles() {}

    /** Opens a file. The caller closes the dataset, and should look at its {@link Dataset#omissions}. */
    public static Dataset open(Path path) {
        return open(path, ReadOptions.defaults());
    }

    /** Opens a file, or if the options name a variable, {@link Dataset#select that one} with all that describes it. */
    public static Dataset open(Path path, ReadOptions options) {
        return OpenFile.of(Input.of(path), options).dataset();
    }

    /** Opens what a stream holds, through a temporary file that goes when the dataset is closed. */
    public static Dataset open(InputStream stream, ReadOptions options) {
        return OpenFile.of(Input.spool(stream), options).dataset();
    }

    /** Opens a file of another file system. */
    public static Dataset open(String name, ChannelOpener opener, ReadOptions options) {
        return OpenFile.of(Input.of(name, opener), options).dataset();
    }

    /**
     * A dataset of stored values, made in memory, with the gaps, sign and packing that its attributes declare under the
     * CF conventions. One that is opened here has them already.
     */
    public static Dataset withConventions(Dataset stored) {
        return CfInventory.described(stored);
    }

    /** Writes a dataset to a new file. */
    public static Optional<String> write(Dataset dataset, Path path) {
        return write(dataset, path, WriteOptions.defaults());
    }

    /**
     * Writes a dataset, one variable at a time, in the type that the name ends in. The file appears whole or not at all.
     * A type that holds one array gets the {@link Dataset#primary primary} one, and so do .npz and .mat from NetCDF and
     * HDF5, where coordinates could no longer be told from data.
     *
     * @return a line that says what the file's type cannot hold, if anything
     */
    public static Optional<String> write(Dataset dataset, Path path, WriteOptions options) {
        if (Writers.forName(path) instanceof DatasetWriter writer && !isLone(dataset, writer)) {
            dataset.requireComplete();
            Predicate<DatasetItem> held =
                    item -> item instanceof Group || item instanceof Dimension || writer.holds(dataset, item);
            Dataset kept = dataset.withItems(
                            dataset.model(),
                            dataset.items().stream().filter(held).toList())
                    .map(variable -> Conversion.convert(variable, array -> Writers.storable(array, writer)));
            try (Output output = new Output(path, options)) {
                output.write(writer, kept);
            }
            return LeftBehind.describe(dataset, path, held, writer.holdsDescriptions());
        }
        DatasetVariable primary = dataset.requirePrimary();
        if (!primary.type().isNumber()) {
            throw new MrtfException("cannot write " + path + ": '" + primary.path() + "' holds " + primary.type()
                    + " values; write .h5 or .nc");
        }
        try (ArraySource array = dataset.array(primary.path())) {
            ArrayFiles.write(array, path, options);
        }
        return LeftBehind.describe(dataset, path, primary::equals, false);
    }

    private static boolean isLone(Dataset dataset, DatasetWriter writer) {
        return dataset.primary().isPresent()
                && (dataset.isBareArray() || (dataset.model() != Dataset.Model.ARRAYS && !writer.holdsDescriptions()));
    }
}
