package org.mrtf.io.nifti;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.Map;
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
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Scratch;
import org.mrtf.io.nifti.NiftiHeader.Field;

/** Writes NIfTI-1, or NIfTI-2 where a size or the packing does not fit that. */
public final class NiftiWriter implements ArrayWriter {
    private static final int ALIGNED_SPACE = 2;

    private final boolean gzipped;

    public NiftiWriter(boolean gzipped) {
        this.gzipped = gzipped;
    }

    @Override
    public boolean records(ArrayInfo info) {
        return info.fillBits().isEmpty();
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
        ByteBuffer header = header(array.info()).bytes();
        Layout layout = Layout.columnMajor(array.info(), ByteOrder.LITTLE_ENDIAN, header.capacity());
        Output.put(file, 0, header);
        layout.write(array, file, progress);
    }

    private static NiftiHeader header(ArrayInfo info) {
        long[] sizes = info.shape().sizes();
        NiftiHeader header = NiftiHeader.blank(Arrays.stream(sizes).anyMatch(size -> size > Short.MAX_VALUE)
                || (float) info.scale() != info.scale()
                || (float) info.offset() != info.offset());
        header.set(
                Field.DIM,
                IntStream.range(0, 8)
                        .mapToDouble(i -> i == 0 ? sizes.length : i <= sizes.length ? (double) sizes[i - 1] : 1)
                        .toArray());
        header.set(Field.DATATYPE, codeOf(NiftiHeader.TYPES, info.type()));
        header.set(Field.BITPIX, 8 * info.type().bytes());
        header.set(Field.SLOPE_AND_INTERCEPT, info.scale(), info.offset());
        double[] affine = Metadata.numbers(info, Metadata.AFFINE)
                .filter(values -> values.length == 16)
                .orElse(new double[] {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0});
        header.set(Field.SFORM, Arrays.copyOf(affine, 12));
        header.set(
                Field.SFORM_CODE,
                Metadata.numbers(info, NiftiHeader.SPACE_CODE)
                        .filter(code -> code.length == 1)
                        .map(code -> code[0])
                        .orElse((double) ALIGNED_SPACE));
        double[] steps = new double[8];
        Arrays.setAll(
                steps,
                i -> Metadata.numbers(info, Metadata.axis(i - 1, "spacing"))
                        .filter(spacing -> spacing.length == 1)
                        .map(spacing -> spacing[0])
                        .orElse(1.0));
        for (int axis = 0; axis < 3; axis++) {
            steps[axis + 1] = Math.hypot(Math.hypot(affine[axis], affine[4 + axis]), affine[8 + axis]);
        }
        header.set(Field.PIXDIM, steps);
        header.set(Field.UNITS, (unitCode(info, 0) & 0x07) | (unitCode(info, 3) & 0x38));
        return header;
    }

    private static int unitCode(ArrayInfo info, int mode) {
        return codeOf(
                NiftiHeader.UNITS,
                Metadata.text(info, Metadata.axis(mode, "units")).orElse(""));
    }

    private static <T> int codeOf(Map<Integer, T> codes, T value) {
        return codes.keySet().stream()
                .filter(code -> value.equals(codes.get(code)))
                .findFirst()
                .orElse(0);
    }
}
