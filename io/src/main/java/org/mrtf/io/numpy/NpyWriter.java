package org.mrtf.io.numpy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;

/** Writes NumPy's .npy files. */
public final class NpyWriter implements ArrayWriter {
    @Override
    public boolean holdsComplex() {
        return true;
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.isComplex() ? Conversion.common(info.type()) : info.type();
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        byte[] header = NpyHeader.encode(NpyHeader.descrOf(info.type(), info.isComplex()), info.logicalShape());
        Layout layout = Layout.rowMajor(info, ByteOrder.LITTLE_ENDIAN, header.length);
        FileChannel file = output.open();
        Output.put(file, 0, ByteBuffer.wrap(header));
        layout.write(array, file, output.progress());
    }
}
