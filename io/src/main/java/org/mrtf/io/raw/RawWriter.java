package org.mrtf.io.raw;

import java.io.IOException;
import java.nio.ByteOrder;
import org.mrtf.api.ArraySource;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;

/** Writes bare values, little-endian and row-major. A complex value is its real and then its imaginary component. */
public final class RawWriter implements ArrayWriter {
    @Override
    public boolean holdsComplex() {
        return true;
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        Layout.rowMajor(array.info(), ByteOrder.LITTLE_ENDIAN, 0).write(array, output.open(), output.progress());
    }
}
