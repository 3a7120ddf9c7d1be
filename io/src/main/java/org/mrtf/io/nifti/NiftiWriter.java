package org.mrtf.io.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Scratch;
import org.mrtf.io.nifti.NiftiHeader.Field;

/** Writes NIfTI-1, or NIfTI-2 where that was read, or a size or the packing needs it. */
public final class NiftiWriter implements ArrayWriter {
    private final boolean gzipped;

    public NiftiWriter(boolean gzipped) {
        this.gzipped = gzipped;
    }

    @Override
    public boolean records(ArrayInfo info) {
        return !info.declaresGaps() && info.packing().mode().isEmpty();
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return Conversion.common(info.type());
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        if (info.shape().modes() < 1 || info.shape().modes() > 7) {
            throw new BadFile("NIfTI holds one to seven modes, not shape " + info.shape() + "; write .npy");
        }
        if (!gzipped) {
            write(array, output.open(), output.progress());
            return;
        }
        // The values are placed by position, which a compressed stream does not allow.
        try (OutputStream packed = new GZIPOutputStream(output.stream(), 1 << 16);
                FileChannel plain = Scratch.create()) {
            write(array, plain, output.progress().between(0, 0.3));
            ByteBuffer buffer = ByteBuffer.allocate(1 << 18);
            for (long done = 0; plain.read(buffer.clear(), done) > 0; done += buffer.position()) {
                packed.write(buffer.array(), 0, buffer.position());
                output.progress().between(0.3, 1).report((double) (done + buffer.position()) / (double) plain.size());
            }
        }
    }

    private static void write(ArraySource array, FileChannel file, Progress progress) throws IOException {
        ArrayInfo info = array.info();
        int modes = info.shape().modes() - (NiftiFields.isColor(info) ? 1 : 0);
        NiftiHeader header = header(info, modes);
        byte[] extensions = NiftiExtensions.of(info);
        long offset = header.size() + 4L + extensions.length;
        header.set(Field.OFFSET, (double) offset);
        Output.put(file, 0, header.bytes().put(header.size(), (byte) (extensions.length == 0 ? 0 : 1)));
        Output.put(file, header.size() + 4L, ByteBuffer.wrap(extensions));
        Layout.nested(info, ByteOrder.LITTLE_ENDIAN, offset, NiftiHeader.nesting(modes, info))
                .write(array, file, progress);
    }

    private static NiftiHeader header(ArrayInfo info, int modes) {
        long[] sizes = info.shape().sizes();
        NiftiHeader header = NiftiHeader.blank(Arrays.stream(sizes).anyMatch(size -> size > Short.MAX_VALUE)
                || (float) info.scale() != info.scale()
                || (float) info.offset() != info.offset()
                || info.attributes().containsKey(NiftiFields.VERSION));
        header.set(
                Field.DIM,
                IntStream.range(0, 8)
                        .mapToDouble(i -> i == 0 ? modes : i <= modes ? (double) sizes[i - 1] : 1)
                        .toArray());
        long samples = info.shape().count(modes, sizes.length);
        header.set(
                Field.DATATYPE,
                samples == 1
                        ? NiftiHeader.codeOf(NiftiHeader.TYPES, info.type())
                        : samples == 3 ? NiftiHeader.RGB : NiftiHeader.RGBA);
        header.set(Field.BITPIX, 8.0 * (double) samples * info.type().bytes());
        header.set(Field.SLOPE_AND_INTERCEPT, info.scale(), info.offset());
        NiftiFields.fill(header, info);
        return header;
    }
}
