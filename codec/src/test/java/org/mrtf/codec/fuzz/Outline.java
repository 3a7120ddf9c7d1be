package org.mrtf.codec.fuzz;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.Segments;
import org.mrtf.spec.proto.Schema;

/**
 * A file without what a mutation would only break: no checksums, no index, and brackets in place of the lengths of frames
 * and fields. Any bytes are an outline, so a fuzzer spends its time behind the checksums. The outermost brackets hold
 * the header, and then the message and the data of each tile. After the mark of a dataset they hold its
 * catalogue, and its members follow as they are.
 */
final class Outline {
    private static final byte OPEN = (byte) 0xF5;
    private static final byte CLOSE = (byte) 0xF6;
    private static final byte ESCAPE = (byte) 0xF7;
    private static final byte DATASET = (byte) 0xF4;
    private static final int DEEPEST = 12;
    private static final byte[] SIGNATURE = {(byte) 0x89, 'M', 'R', 'T', '\r', '\n', 0x1a, '\n'};

    private Outline() {}

    /** The file with this outline, whose framing is right whatever its frames hold. */
    static byte[] toFile(byte[] outline) {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        file.writeBytes(SIGNATURE);
        Schema.Index.Builder index = Schema.Index.newBuilder();
        ByteBuffer rest = ByteBuffer.wrap(outline);
        if (outline.length > 1 && outline[0] == DATASET) {
            byte[] catalogue = untilClose(rest.position(2), 0);
            file.writeBytes(frame(HeaderMessage.ofDataset().toByteArray()));
            file.write(outline, rest.position(), rest.remaining());
            return ended(file, catalogue);
        }
        List<byte[]> bodies = new ArrayList<>();
        while (rest.hasRemaining()) {
            if (rest.get() == OPEN) {
                bodies.add(untilClose(rest, 0));
            }
        }
        for (int i = 0; i < bodies.size(); i++) {
            if (i % 2 == 1) {
                index.addOffsets(file.size());
                repairSegments(bodies.subList(i, Math.min(i + 2, bodies.size())));
            }
            file.writeBytes(frame(bodies.get(i)));
        }
        return ended(file, index.build().toByteArray());
    }

    /**
     * Gives the segments of a tile's message the checksums of its data. It also adds a segment of zeros, since a reader
     * takes a small tile whole.
     */
    private static void repairSegments(List<byte[]> messageAndData) {
        Schema.Tile.Builder tile;
        try {
            tile = Schema.Tile.parseFrom(messageAndData.get(0)).toBuilder();
        } catch (IOException notATile) {
            return;
        }
        if (tile.getSegmentLengthsCount() == 0 || messageAndData.size() < 2) {
            return;
        }
        ByteString data = ByteString.copyFrom(
                Arrays.copyOf(messageAndData.get(1), messageAndData.get(1).length + Segments.SMALLEST_DATA));
        tile.addSegmentLengths(Segments.SMALLEST_DATA).clearSegmentChecksums();
        int start = 0;
        for (int length : tile.getSegmentLengthsList()) {
            int end = (int) Math.min(data.size(), start + Integer.toUnsignedLong(length));
            tile.addSegmentChecksums(crc(data.substring(start, end)));
            start = end;
        }
        messageAndData.set(0, tile.build().toByteArray());
        messageAndData.set(1, data.toByteArray());
    }

    private static byte[] ended(ByteArrayOutputStream file, byte[] index) {
        long indexOffset = file.size();
        file.writeBytes(frame(index));
        file.writeBytes(littleEndian(12).putLong(indexOffset).putInt(0x4654524d).array());
        return file.toByteArray();
    }

    private static byte[] untilClose(ByteBuffer rest, int depth) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        while (rest.hasRemaining()) {
            byte next = rest.get();
            if (next == CLOSE) {
                break;
            } else if (next == OPEN && depth < DEEPEST) {
                body.writeBytes(withLength(untilClose(rest, depth + 1)));
            } else {
                body.write(next == ESCAPE && rest.hasRemaining() ? rest.get() : next);
            }
        }
        return body.toByteArray();
    }

    private static byte[] withLength(byte[] body) {
        byte[] bytes = new byte[CodedOutputStream.computeByteArraySizeNoTag(body)];
        try {
            CodedOutputStream.newInstance(bytes).writeByteArrayNoTag(body);
        } catch (IOException e) {
            throw new AssertionError(e);
        }
        return bytes;
    }

    private static byte[] frame(byte[] body) {
        byte[] covered = withLength(body);
        return littleEndian(covered.length + 4)
                .put(covered)
                .putInt(crc(ByteString.copyFrom(covered)))
                .array();
    }

    static int crc(ByteString bytes) {
        CRC32 crc = new CRC32();
        crc.update(bytes.asReadOnlyByteBuffer());
        return (int) crc.getValue();
    }

    private static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The outline of a file whose framing is whole. */
    static byte[] of(byte[] file) throws IOException {
        int indexOffset =
                (int) ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getLong(file.length - 12);
        List<Long> bounds = new ArrayList<>(Schema.Index.parseFrom(
                        frames(file, indexOffset, file.length - 12).get(0))
                .getOffsetsList());
        bounds.add((long) indexOffset);
        ByteArrayOutputStream outline = new ByteArrayOutputStream();
        outline.writeBytes(
                bracketed(frames(file, SIGNATURE.length, bounds.get(0)).get(0), true));
        for (int tile = 0; tile + 1 < bounds.size(); tile++) {
            List<ByteString> frames = frames(file, bounds.get(tile), bounds.get(tile + 1));
            outline.writeBytes(bracketed(frames.get(0), true));
            outline.writeBytes(bracketed(frames.size() > 1 ? frames.get(1) : ByteString.EMPTY, false));
        }
        return outline.toByteArray();
    }

    /** The outline of a dataset whose framing is whole. */
    static byte[] ofDataset(byte[] file) throws IOException {
        int catalogue =
                (int) ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getLong(file.length - 12);
        int members = SIGNATURE.length + 1 + file[SIGNATURE.length] + 4;
        ByteArrayOutputStream outline = new ByteArrayOutputStream();
        outline.write(DATASET);
        outline.writeBytes(bracketed(frames(file, catalogue, file.length - 12).get(0), true));
        outline.write(file, members, catalogue - members);
        return outline.toByteArray();
    }

    private static List<ByteString> frames(byte[] file, long start, long end) throws IOException {
        CodedInputStream in = CodedInputStream.newInstance(Arrays.copyOfRange(file, (int) start, (int) end));
        List<ByteString> frames = new ArrayList<>();
        while (!in.isAtEnd()) {
            frames.add(in.readBytes());
            in.skipRawBytes(4);
        }
        return frames;
    }

    /** Bytes that only look like a message are taken for one, which does no harm. */
    private static byte[] bracketed(ByteString body, boolean mayBeMessage) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(OPEN);
        try {
            out.writeBytes(mayBeMessage ? fields(body) : escaped(body));
        } catch (IOException notAMessage) {
            out.writeBytes(escaped(body));
        }
        out.write(CLOSE);
        return out.toByteArray();
    }

    private static byte[] fields(ByteString message) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        CodedInputStream in = message.newCodedInput();
        while (!in.isAtEnd()) {
            int start = in.getTotalBytesRead();
            int tag = in.readTag();
            boolean nested = WireFormat.getTagWireType(tag) == WireFormat.WIRETYPE_LENGTH_DELIMITED;
            if (!nested) {
                in.skipField(tag);
            }
            out.writeBytes(escaped(message.substring(start, in.getTotalBytesRead())));
            if (nested) {
                out.writeBytes(bracketed(in.readBytes(), true));
            }
        }
        return out.toByteArray();
    }

    private static byte[] escaped(ByteString bytes) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (byte next : bytes) {
            if (next == OPEN || next == CLOSE || next == ESCAPE) {
                out.write(ESCAPE);
            }
            out.write(next);
        }
        return out.toByteArray();
    }
}
