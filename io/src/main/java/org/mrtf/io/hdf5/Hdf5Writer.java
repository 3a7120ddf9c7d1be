package org.mrtf.io.hdf5;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.Packet;
import org.mrtf.io.netcdf.Conventions;

/**
 * Writes one contiguous HDF5 dataset, with its coordinates as dimension scales. jHDF's writer takes only whole Java
 * arrays. The values come first, so that the addresses of the headers after them are known as they are built.
 */
public final class Hdf5Writer implements ArrayWriter {
    private static final int SUPERBLOCK_BYTES = 48;
    private static final int MOST_MODES = 32;

    @Override
    public boolean records(ArrayInfo info) {
        return true;
    }

    @Override
    public void write(ArraySource array, Output output) throws IOException {
        ArrayInfo info = array.info();
        if (info.shape().modes() > MOST_MODES) {
            throw new BadFile("HDF5 holds up to " + MOST_MODES + " modes, not "
                    + info.shape().modes() + "; write .npy");
        }
        Layout layout = Layout.rowMajor(info, ByteOrder.LITTLE_ENDIAN, SUPERBLOCK_BYTES);
        // Addresses have a fixed width, so a first draft tells where the dataset's header and the heap will lie.
        Structure draft = new Structure(info, layout.end(), 0, 0);
        Structure structure = new Structure(info, layout.end(), draft.dataset, draft.heap);
        FileChannel file = output.open();
        Packet superblock =
                Packet.littleEndian().put(1, 0x89).put("HDF\r\n\32\n").put(1, 2, 8, 8, 0);
        superblock.put(8, 0, ObjectHeader.UNDEFINED, structure.next(), structure.root);
        ObjectHeader.withChecksum(superblock).writeTo(file, 0);
        layout.write(array, file, output.progress());
        structure.bytes.writeTo(file, layout.end());
    }

    /** All that follows the values. */
    private static final class Structure {
        private final Packet bytes = Packet.littleEndian();
        private final long start;
        private final long dataset;
        private final long root;
        private final long heap;

        Structure(ArrayInfo info, long start, long datasetAddress, long heapAddress) {
            this.start = start;
            GlobalHeap values = new GlobalHeap(heapAddress);
            int modes = info.shape().modes();
            List<String> names = Conventions.names(info);
            Map<String, Long> links = new LinkedHashMap<>();
            Packet scales = Packet.littleEndian();
            for (int mode = 0; mode < modes; mode++) {
                Optional<Conventions.Axis> axis = Conventions.axis(info, mode);
                Packet reference = Packet.littleEndian();
                if (axis.isPresent()) {
                    long address = append(scale(axis.get(), names.get(mode), datasetAddress, mode, values)
                            .toPacket());
                    links.put(names.get(mode), address);
                    reference.put(8, address);
                }
                scales.put(values.add(reference, axis.isPresent() ? 1 : 0));
            }
            ObjectHeader header = ObjectHeader.dataset(info.shape(), info.type(), SUPERBLOCK_BYTES)
                    .attributes(Conventions.attributes(info), values);
            if (!links.isEmpty()) {
                Packet lists = Packet.littleEndian()
                        .put(1, 0x19, 0, 0, 0)
                        .put(4, GlobalHeap.REFERENCE_BYTES)
                        .put(ObjectHeader.referenceType());
                header.attribute("DIMENSION_LIST", lists, ObjectHeader.space(modes), scales);
            }
            if (!info.axisNames().isEmpty()) {
                Packet labels = Packet.littleEndian();
                info.axisNames().forEach(name -> labels.put(values.text(name)));
                header.attribute("DIMENSION_LABELS", ObjectHeader.textType(), ObjectHeader.space(modes), labels);
            }
            this.dataset = append(header.toPacket());
            links.put(names.get(modes), dataset);
            this.root = append(ObjectHeader.group(links).toPacket());
            this.heap = append(values.toPacket());
        }

        private ObjectHeader scale(Conventions.Axis axis, String name, long user, int mode, GlobalHeap values) {
            Packet userType = Packet.littleEndian().put(1, 0x36, 2, 0, 0).put(4, 12);
            userType.put("dataset\0").put(1, 0).put(ObjectHeader.referenceType());
            userType.put("dimension\0").put(1, 8).put(ObjectHeader.type(ValueType.INT32));
            long address = append(Packet.littleEndian().put(axis.values()));
            return ObjectHeader.dataset(axis.values().shape(), axis.values().type(), address)
                    .attributes(axis.attributes(), values)
                    .fixedText("CLASS", "DIMENSION_SCALE")
                    .fixedText("NAME", name)
                    .attribute(
                            "REFERENCE_LIST",
                            userType,
                            ObjectHeader.space(1),
                            Packet.littleEndian().put(8, user).put(4, mode));
        }

        private long append(Packet block) {
            long address = next();
            bytes.put(block);
            return address;
        }

        long next() {
            return start + bytes.size();
        }
    }
}
