package org.mrtf.io.numpy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.mrtf.api.ArraySource;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;

/** Writes NumPy's .npy files. */
public final class NpyWriter implements ArrayWriter {
    @Override
    public void write(ArraySource array, Output output) throws IOException {
        byte[] header = NpyHeader.encode(
                NpyHeader.descrOf(array.info().type()), array.info().shape());
        Layout layout = Layout.rowMajor(array.info(), ByteOrder.LITTLE_ENDIAN, header.length);
        FileChannel file = output.open();
        Output.put(file, 0, ByteBuffer.wrap(header));
        layout.write(array, file, output.progress());
    }
}
