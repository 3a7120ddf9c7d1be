package org.mrtf.io.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;

/** Reads NumPy's .npz files: ZIP archives of .npy files. */
public final class NpzReader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        List<Variable> variables = new ArrayList<>();
        for (ZipMember member : ZipMember.list(input)) {
            if (member.name().endsWith(".npy") && !member.name().startsWith("__MACOSX/")) {
                String name = member.name().substring(0, member.name().length() - ".npy".length());
                try (InputStream stream = member.open()) {
                    variables.add(NpyHeader.read(stream).variable(name, member.size(), member::extract));
                }
            }
        }
        if (variables.isEmpty()) {
            throw new BadFile("it is a ZIP archive without .npy files; unpack it, or save a workbook's sheet as CSV");
        }
        return variables;
    }
}
