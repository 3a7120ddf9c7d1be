package org.mrtf.io.csv;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.PlainText;

/** Writes a matrix, or a vector as one column, with every digit and no header. */
public final class CsvWriter implements ArrayWriter {
    private final char delimiter;

    public CsvWriter(char delimiter) {
        this.delimiter = delimiter;
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        Shape shape = array.info().shape();
        long[] longModes = Arrays.stream(shape.sizes()).filter(size -> size > 1).toArray();
        if (longModes.length > 2) {
            throw new BadFile("a table holds two modes, not shape " + shape + "; write .npy or .nc, or choose a slice");
        }
        long columns = shape.modes() == 2 ? shape.size(1) : longModes.length == 2 ? longModes[1] : 1;
        try (Writer text = new BufferedWriter(new OutputStreamWriter(output.stream(), StandardCharsets.UTF_8))) {
            long[] written = {0};
            Blocks.inOrder(array, output.progress(), (region, values) -> {
                for (int i = 0; i < values.count(); i++) {
                    text.write(PlainText.number(values, i));
                    text.write(++written[0] % columns == 0 ? '\n' : delimiter);
                }
            });
        }
    }
}
