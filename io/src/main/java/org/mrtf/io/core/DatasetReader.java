package org.mrtf.io.core;

import java.io.IOException;
import java.util.List;
import org.mrtf.io.ReadOptions;

/** Reads a type of file that holds named variables. */
public interface DatasetReader extends ArrayReader {
    Inventory inventory(Input input) throws IOException;

    @Override
    default List<Variable> variables(Input input, ReadOptions options) throws IOException {
        return inventory(input).variables();
    }
}
