package org.mrtf.io.core;

import java.io.IOException;
import java.util.List;
import org.mrtf.io.ReadOptions;

/** Reads one type of file. */
public interface ArrayReader {
    /** The file's variables. Their values are read later, while the input is still open. */
    List<Variable> variables(Input input, ReadOptions options) throws IOException;
}
