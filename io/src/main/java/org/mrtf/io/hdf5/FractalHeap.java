package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.mrtf.io.core.BadFile;

/** Reads the heap in which an object keeps its links or attributes once they are many or large. */
final class FractalHeap {
    private final Hdf5File file;
    private final int tableWidth;
    private final long firstBlockBytes;
    private final long largestBlockBytes;
    private final int offsetBytes;
    private final int sizeBytes;
    private final long root;
    private final boolean rootIsIndirect;
    private final Map<Long, Fields> hugeObjects = new HashMap<>();

    FractalHeap(Hdf5File file, long address) throws IOException {
        this.file = file;
        Fields header = file.near(address, 256).expect("FRHP").skip(3);
        if (header.u16() != 0) {
            throw new BadFile("it has a group whose names are compressed; rewrite the file with h5repack");
        }
        long largestManaged = header.skip(1).u32();
        long hugeIndex = header.skip(file.lengthBytes()).address();
        this.tableWidth =
                header.skip(9L * file.lengthBytes() + file.addressBytes()).u16();
        this.firstBlockBytes = header.length();
        this.largestBlockBytes = header.length();
        this.offsetBytes = (header.u16() + 7) / 8;
        this.sizeBytes = Math.min(Fields.widthOf(largestBlockBytes - 1), Fields.widthOf(largestManaged));
        this.root = header.skip(2).address();
        this.rootIsIndirect = header.u16() > 0;
        header.verify(header.position());
        if (hugeIndex != Fields.UNDEFINED) {
            BTrees.version2(file, hugeIndex, record -> {
                Fields place = record.take(file.addressBytes() + file.lengthBytes());
                hugeObjects.put(record.unsigned(record.remaining()), place);
            });
        }
    }

    Fields object(Fields id) throws IOException {
        int first = id.u8();
        return switch (first >> 4) {
            case 0 -> file.at(addressOf(id.unsigned(offsetBytes)), id.unsigned(sizeBytes));
            case 1 -> huge(id);
            case 2 -> id.take((first & 0x0f) + 1L);
            default -> throw BadFile.damaged("a heap has an object of an unknown kind");
        };
    }

    private Fields huge(Fields id) throws IOException {
        Fields place = id.remaining() >= file.addressBytes() + file.lengthBytes()
                ? id
                : hugeObjects.get(id.unsigned(id.remaining()));
        if (place == null) {
            throw BadFile.damaged("a heap lacks an object");
        }
        Fields fields = place.rest();
        return file.at(fields.address(), fields.length());
    }

    /** Blocks stand in rows whose size doubles from the third on. One over the largest size is a table in its turn. */
    private long addressOf(long heapOffset) throws IOException {
        long block = root;
        long offset = heapOffset;
        long firstRowBytes = tableWidth * firstBlockBytes;
        for (int depth = 0; rootIsIndirect && depth < Long.SIZE; depth++) {
            int row = Long.SIZE - Long.numberOfLeadingZeros(offset / firstRowBytes);
            long blockBytes = firstBlockBytes << Math.max(0, row - 1);
            offset -= row == 0 ? 0 : firstRowBytes << (row - 1);
            long entry = 1 + (long) row * tableWidth + offset / blockBytes;
            block = file.at(block + 5 + offsetBytes + entry * file.addressBytes(), file.addressBytes())
                    .address();
            offset %= blockBytes;
            if (blockBytes <= largestBlockBytes) {
                break;
            }
        }
        file.at(block, 4).expect("FHDB");
        return block + offset;
    }
}
