package org.mrtf.codec.container;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.zip.CRC32;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.CodecException.Kind;
import org.mrtf.codec.Limits.Limit;

/**
 * The byte layout of a file.
 *
 * <pre>
 * file    = signature | frame(Header) | tile ... | frame(Index) | trailer
 * tile    = frame(Tile) | frame(data), the latter only if there are data
 * frame   = length: varint | body | CRC-32 of length and body: u32
 * trailer = offset of the index: u64 | "MRTF"
 * </pre>
 */
public final class Framing {
    public static final ByteString SIGNATURE =
            ByteString.copyFrom(new byte[] {(byte) 0x89, 'M', 'R', 'T', '\r', '\n', 0x1a, '\n'});
    public static final int TRAILER_BYTES = 12;

    private static final int END_MARK = 0x4654524d;
    static final int CRC_BYTES = 4;
    static final int MAX_VARINT_BYTES = 9;

    /** Gives bytes that are known to exist. */
    public interface Source {
        ByteString read(long position, int length);
    }

    /** A checked frame and the position after it. */
    public record Frame(ByteString body, long end) {
        public <M> M parse(Parser<M> parser, String what) {
            try {
                return parser.parseFrom(body);
            } catch (InvalidProtocolBufferException e) {
                throw CodecException.corrupt(what + " is not a well-formed message");
            }
        }
    }

    private Framing() {}

    public static long frameSize(long bodyBytes) {
        return CodedOutputStream.computeUInt64SizeNoTag(bodyBytes) + bodyBytes + CRC_BYTES;
    }

    public static ByteString frame(ByteString body) {
        ByteBuffer length = ByteBuffer.allocate(MAX_VARINT_BYTES);
        int rest = body.size();
        for (; rest > 0x7f; rest >>>= 7) {
            length.put((byte) (rest | 0x80));
        }
        ByteString covered = ByteString.copyFrom(length.put((byte) rest).flip()).concat(body);
        return covered.concat(wrap(littleEndian(CRC_BYTES).putInt(0, crc(covered))));
    }

    /** Reads the frame at a position, which must end by {@code end}. */
    public static Frame read(Source source, long position, long end, LimitCheck limits, Limit limit, String what) {
        ByteString start = source.read(position, (int) Math.min(MAX_VARINT_BYTES, end - position));
        long length = 0;
        int used = 0;
        do {
            if (used == start.size()) {
                throw CodecException.corrupt(what + " has no length");
            }
            length |= (start.byteAt(used) & 0x7fL) << (7 * used);
        } while (start.byteAt(used++) < 0);
        if (length > end - position - used - CRC_BYTES) {
            throw CodecException.corrupt(what + " claims " + length + " bytes, more than are there");
        }
        limits.check(limit, length, "bytes for " + what);
        limits.check(Limit.MEMORY, length, "bytes for " + what);
        int covered = used + (int) length;
        ByteString frame = source.read(position, covered + CRC_BYTES);
        if (view(frame.substring(covered)).getInt() != crc(frame.substring(0, covered))) {
            throw CodecException.corrupt("the checksum of " + what + " is wrong");
        }
        return new Frame(frame.substring(used, covered), position + frame.size());
    }

    public static ByteString trailer(long indexOffset) {
        return wrap(littleEndian(TRAILER_BYTES).putLong(0, indexOffset).putInt(Long.BYTES, END_MARK));
    }

    /** Checks both ends of a file and gives the offset of its index. */
    public static long indexOffset(Source source, long size) {
        ByteString start = source.read(0, (int) Math.min(size, SIGNATURE.size()));
        if (!SIGNATURE.startsWith(start)) {
            throw wrongSignature(start);
        }
        ByteBuffer trailer = size < SIGNATURE.size() + TRAILER_BYTES
                ? littleEndian(TRAILER_BYTES)
                : view(source.read(size - TRAILER_BYTES, TRAILER_BYTES));
        long offset = trailer.getLong();
        if (trailer.getInt() != END_MARK) {
            throw new ContainerFault(Kind.TRUNCATED, "the file is truncated: it does not end in a trailer");
        }
        if (offset < SIGNATURE.size() || offset >= size - TRAILER_BYTES) {
            throw CodecException.corrupt("the trailer points outside the file");
        }
        return offset;
    }

    private static RuntimeException wrongSignature(ByteString start) {
        if (!start.startsWith(SIGNATURE.substring(0, 4))) {
            return new ContainerFault(Kind.NOT_MRTF, "this is not an MRTF file: its signature is wrong");
        }
        String rest = start.substring(4).toString(StandardCharsets.ISO_8859_1);
        return List.of("\n\032", "\r\032", "\r\r", "\n\n", "\r\n\032\r").stream()
                        .anyMatch(rest::startsWith)
                ? new ContainerFault(Kind.LINE_ENDS, "the file was damaged by a conversion of line ends")
                : CodecException.corrupt("its signature is damaged");
    }

    public static ByteBuffer littleEndian(int bytes) {
        return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }

    public static ByteBuffer view(ByteString bytes) {
        return bytes.asReadOnlyByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Takes over a buffer's remaining bytes. */
    public static ByteString wrap(ByteBuffer bytes) {
        return UnsafeByteOperations.unsafeWrap(bytes);
    }

    static int crc(ByteString bytes) {
        CRC32 crc = new CRC32();
        for (ByteBuffer piece : bytes.asReadOnlyByteBufferList()) {
            crc.update(piece);
        }
        return (int) crc.getValue();
    }
}
