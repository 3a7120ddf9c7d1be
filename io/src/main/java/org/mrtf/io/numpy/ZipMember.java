package org.mrtf.io.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipEntry;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;

/** A file in a ZIP archive. The JDK's ZipFile reads only local files, and checks no CRC. */
record ZipMember(Input archive, String name, boolean deflated, long start, long storedSize, long size, int crc) {
    private static final long IN_ZIP64 = 0xffffffffL;

    static List<ZipMember> list(Input input) throws IOException {
        long tail = Math.max(0, input.size() - 22 - 65535);
        int found = input.peek(tail, 22 + 65535).lastIndexOf("PK\5\6");
        if (found < 0) {
            throw new BadFile("it is truncated (its ZIP directory is missing); copy or export it again");
        }
        long end = tail + found;
        ByteBuffer summary = little(input, end + 12, 8);
        long length = summary.getInt() & IN_ZIP64;
        long position = summary.getInt() & IN_ZIP64;
        if (end >= 20 && input.peek(end - 20, 4).equals("PK\6\7")) {
            summary = little(input, little(input, end - 12, 8).getLong() + 40, 16);
            length = summary.getLong();
            position = summary.getLong();
        }
        ByteBuffer directory = little(input, position, length);
        List<ZipMember> members = new ArrayList<>();
        while (directory.hasRemaining()) {
            members.add(next(input, directory));
        }
        return members;
    }

    private static ZipMember next(Input input, ByteBuffer directory) throws IOException {
        ByteBuffer entry = directory.slice().order(ByteOrder.LITTLE_ENDIAN);
        if (entry.limit() < 46 || entry.getInt(0) != 0x02014b50) {
            throw BadFile.damaged("its ZIP directory is broken");
        }
        int method = entry.getChar(10);
        if ((entry.getChar(8) & 1) != 0 || (method != ZipEntry.STORED && method != ZipEntry.DEFLATED)) {
            throw new BadFile(
                    "it is encrypted, or compressed by another method than deflate; save it with numpy.savez");
        }
        byte[] name = new byte[entry.getChar(28)];
        entry.position(46).get(name);
        long[] fields = {entry.getInt(24) & IN_ZIP64, entry.getInt(20) & IN_ZIP64, entry.getInt(42) & IN_ZIP64};
        int extrasEnd = entry.position() + entry.getChar(30);
        for (int at = entry.position(); at + 4 <= extrasEnd; at += 4 + entry.getChar(at + 2)) {
            if (entry.getChar(at) == 1) {
                entry.position(at + 4);
                Arrays.setAll(fields, i -> fields[i] == IN_ZIP64 ? entry.getLong() : fields[i]);
            }
        }
        directory.position(directory.position() + extrasEnd + entry.getChar(32));
        ByteBuffer local = little(input, fields[2] + 26, 4);
        long start = fields[2] + 30 + local.getChar() + local.getChar();
        input.require(start, fields[1]);
        Input.requirePlausible(fields[0], fields[1]);
        return new ZipMember(
                input,
                new String(name, StandardCharsets.UTF_8),
                method == ZipEntry.DEFLATED,
                start,
                fields[1],
                fields[0],
                entry.getInt(16));
    }

    private static ByteBuffer little(Input input, long position, long length) throws IOException {
        return input.bytes(position, length).order(ByteOrder.LITTLE_ENDIAN);
    }

    InputStream open() {
        InputStream stored = archive.stream(start, storedSize);
        return !deflated
                ? stored
                : new InflaterInputStream(stored, new Inflater(true), 1 << 14) {
                    @Override
                    public void close() {
                        inf.end();
                    }
                };
    }

    /** The member as a file that can be read by position, once its checksum has been found right. */
    Input extract() throws IOException {
        try (CheckedInputStream stream = new CheckedInputStream(open(), new CRC32())) {
            Input member = deflated ? archive.unpack(stream, size) : archive.range(start, storedSize);
            if (!deflated) {
                stream.transferTo(OutputStream.nullOutputStream());
            }
            if ((int) stream.getChecksum().getValue() != crc) {
                throw BadFile.damaged("the checksum of " + BadFile.quote(name) + " is wrong");
            }
            return member;
        }
    }
}
