package org.mrtf.io.raw;

import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Variable;

/** Reads bare values, whose shape and type the user gives. */
public final class RawReader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) {
        ArrayInfo info = options.raw().orElseThrow();
        Layout layout = Layout.rowMajor(info, options.byteOrder(), 0);
        if (layout.end() != input.size()) {
            throw new BadFile("it has " + input.size() + " bytes, but " + info + " takes " + layout.end()
                    + "; check --shape and --type, which are for raw files only");
        }
        return List.of(Variable.of("", info, () -> layout.cells(input)));
    }
}
