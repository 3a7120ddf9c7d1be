package org.mrtf.io.numpy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.time.LocalDateTime;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.DatasetWriter;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.TextCells;

/** Writes NumPy's .npz files. A member's name is its variable's path. */
public final class NpzWriter implements DatasetWriter {
    @Override
    public boolean holdsComplex() {
        return true;
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.isComplex() ? Conversion.common(info.type()) : info.type();
    }

    @Override
    public boolean holds(Dataset dataset, DatasetItem item) {
        return item instanceof DatasetVariable;
    }

    @Override
    public void write(Dataset dataset, Output output) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(output.stream())) {
            zip.setLevel(Deflater.BEST_SPEED);
            List<DatasetVariable> variables = dataset.variables();
            for (int i = 0; i < variables.size(); i++) {
                ZipEntry entry = new ZipEntry(variables.get(i).path() + ".npy");
                // A fixed date, so that the same arrays give the same bytes.
                entry.setTimeLocal(LocalDateTime.of(1980, 1, 2, 0, 0));
                zip.putNextEntry(entry);
                write(
                        variables.get(i),
                        zip,
                        output.progress().between(i / (double) variables.size(), (i + 1.0) / variables.size()));
            }
        }
    }

    private static void write(DatasetVariable variable, OutputStream zip, Progress progress) throws IOException {
        if (variable.count() == 0) {
            zip.write(NpyHeader.encode(descrOf(variable.type(), variable.type().cellType(), 1), variable.sizes()));
            return;
        }
        try (ArraySource array = variable.open()) {
            boolean text = variable.type() instanceof ElementType.VariableText;
            long width = text ? characters(array) : 0;
            zip.write(NpyHeader.encode(descrOf(variable.type(), array.info().type(), width), variable.sizes()));
            Blocks.inOrder(
                    text ? TextCells.recoded(array, ValueType.UINT32, width, '\0') : array,
                    progress,
                    (region, values) -> Channels.newChannel(zip).write(values.bytes()));
        }
    }

    /** The width that the texts are padded to, or if the longest fills it with its bytes, that one's characters. */
    private static long characters(ArraySource texts) throws IOException {
        long width = TextCells.width(texts);
        return TextCells.longest(texts, ValueType.UINT8) < width ? width : TextCells.longest(texts, ValueType.UINT32);
    }

    private static String descrOf(ElementType type, ValueType cells, long characters) {
        if (type instanceof ElementType.Opaque opaque) {
            String named = opaque.tag().replaceFirst("^" + NpyHeader.TAG, "");
            return opaque.cells() == 8 && NpyHeader.TIME.matcher(named).matches() ? named : "|V" + opaque.cells();
        }
        if (type instanceof ElementType.Complex) {
            return NpyHeader.descrOf(cells, true);
        }
        if (type.isComposite()) {
            return type.cells() == 0 ? "<U" + characters : "|S" + type.cells();
        }
        return NpyHeader.descrOf(cells);
    }
}
