package org.mrtf.io.numpy;

import java.io.IOException;
import java.util.List;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;

/** Reads NumPy's .npy files. */
public final class NpyReader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        return List.of(NpyHeader.read(input.stream(0, input.size())).variable("", input.size(), () -> input));
    }
}
