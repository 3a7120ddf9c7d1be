package org.mrtf.io.netcdf;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Packet;

/** Writes NetCDF with 64-bit offsets, which every reader opens, or CDF-5 where the type or the size needs it. */
public final class NetcdfWriter implements ArrayWriter {
    @Override
    public boolean records(ArrayInfo info) {
        return true;
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return info.type() == ValueType.BOOL ? ValueType.INT8 : Conversion.common(info.type());
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        boolean classic = NetcdfHeader.TYPES.indexOf(info.type()) <= NetcdfHeader.TYPES.indexOf(ValueType.FLOAT64)
                && info.shape().count() < Integer.MAX_VALUE / info.type().bytes();
        Encoder encoder = new Encoder(info, classic ? 4 : 8);
        // Offsets have a fixed width, so a first draft gives the header's length.
        Packet header = encoder.header(encoder.header(0).size());
        encoder.axes().values().forEach(axis -> header.put(axis.values()));
        Layout layout = Layout.rowMajor(info, ByteOrder.BIG_ENDIAN, header.size());
        FileChannel file = output.open();
        header.writeTo(file, 0);
        layout.write(array, file, output.progress());
        Output.put(file, layout.end(), ByteBuffer.allocate(Math.floorMod(-layout.end(), 4)));
    }

    /** Encodes the header with counts of a given width. */
    private record Encoder(ArrayInfo info, int width) {
        Map<Integer, Conventions.Axis> axes() {
            Map<Integer, Conventions.Axis> axes = new TreeMap<>();
            IntStream.range(0, info.shape().modes())
                    .forEach(mode -> Conventions.axis(info, mode).ifPresent(axis -> axes.put(mode, axis)));
            return axes;
        }

        Packet header(long dataStart) {
            Shape shape = info.shape();
            List<String> names = Conventions.names(info);
            Packet out = new Packet(ByteOrder.BIG_ENDIAN)
                    .put(width == 4 ? "CDF\2" : "CDF\5")
                    .put(width, 0);
            list(out, NetcdfHeader.DIMENSIONS, shape.modes());
            for (int mode = 0; mode < shape.modes(); mode++) {
                text(out, names.get(mode)).put(width, shape.size(mode));
            }
            attributes(out, Map.of());
            Map<Integer, Conventions.Axis> axes = axes();
            list(out, NetcdfHeader.VARIABLES, axes.size() + 1);
            long position = dataStart;
            for (Map.Entry<Integer, Conventions.Axis> axis : axes.entrySet()) {
                long length = 8 * shape.size(axis.getKey());
                text(out, names.get(axis.getKey())).put(width, 1, axis.getKey());
                attributes(out, axis.getValue().attributes());
                out.put(4, code(ValueType.FLOAT64)).put(width, length).put(8, position);
                position += length;
            }
            text(out, names.get(shape.modes()))
                    .put(width, shape.modes())
                    .put(width, LongStream.range(0, shape.modes()).toArray());
            attributes(out, Conventions.attributes(info));
            return out.put(4, code(info.type()))
                    .put(width, (shape.count() * info.type().bytes() + 3) / 4 * 4)
                    .put(8, position);
        }

        private void attributes(Packet out, Map<String, Object> attributes) {
            list(out, NetcdfHeader.ATTRIBUTES, attributes.size());
            attributes.forEach((name, value) -> {
                text(out, Conventions.legal(name));
                if (value instanceof TypedArray values) {
                    out.put(4, code(values.type()))
                            .put(width, values.count())
                            .put(values)
                            .align(4);
                } else {
                    text(out.put(4, NetcdfHeader.CHAR), value.toString());
                }
            });
        }

        private void list(Packet out, int tag, int length) {
            out.put(4, length == 0 ? 0 : tag).put(width, length);
        }

        private Packet text(Packet out, String text) {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            return out.put(width, bytes.length).put(bytes).align(4);
        }

        private static int code(ValueType type) {
            return NetcdfHeader.TYPES.indexOf(type) + 1;
        }
    }
}
