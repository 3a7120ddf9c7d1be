package org.mrtf.io.core;

import java.io.IOException;
import java.util.Map;
import org.mrtf.api.ArraySource;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Link;

/** Writes a type of file that holds named variables. A lone array is written as a dataset of one. */
public interface DatasetWriter extends ArrayWriter {
    /** Writes a dataset whose arrays are in the types that this writer asks for. */
    void write(Dataset dataset, Output output) throws IOException;

    /** Whether the file has attributes and dimensions. */
    default boolean holdsDescriptions() {
        return false;
    }

    /** Whether the file can hold a variable, or a link of a dataset. */
    default boolean holds(Dataset dataset, DatasetItem item) {
        return !(item instanceof Link);
    }

    @Override
    default void write(ArraySource array, Output output) throws IOException {
        write(Dataset.of(Map.of(Metadata.variableName(array.info()), array)), output);
    }
}
