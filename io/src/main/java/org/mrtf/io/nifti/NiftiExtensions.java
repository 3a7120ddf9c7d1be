package org.mrtf.io.nifti;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Base64;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.FieldBuffer;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Metadata;

/** The extensions after a NIfTI header, which an attribute keeps in Base64 as a little-endian file has them. */
final class NiftiExtensions {
    private static final String KEY = "nifti.extensions";

    /** A .mrtf header, in which they travel, ends at 64 MiB. */
    private static final int MOST_BYTES = 32 << 20;

    /** Each starts with its length and its code. */
    private static final int PREFIX = 8;

    private static final int ALIGNMENT = 16;

    private NiftiExtensions() {}

    /** The array with the extensions that lie between its header and a position. What follows them is padding. */
    static ArrayInfo attach(ArrayInfo info, NiftiHeader header, Input file, long end) throws IOException {
        FieldBuffer kept = FieldBuffer.littleEndian();
        boolean present = !file.peek(header.size(), 1).matches("\0?");
        for (long position = header.size() + 4L; present && position + PREFIX <= end; ) {
            ByteBuffer prefix =
                    file.bytes(position, PREFIX).order(header.bytes().order());
            int length = prefix.getInt();
            if (length < PREFIX || length > end - position) {
                break;
            }
            if (length > MOST_BYTES - kept.size()) {
                return info.withAttribute(
                        Metadata.NOTE, Attribute.of("its NIfTI extensions, of over 32 MiB, are not kept"));
            }
            kept.put(4, length + Math.floorMod(-length, ALIGNMENT), prefix.getInt())
                    .put(file.bytes(position + PREFIX, length - PREFIX).array())
                    .align(ALIGNMENT);
            position += length;
        }
        return kept.size() == 0
                ? info
                : info.withAttribute(KEY, Attribute.of(Base64.getEncoder().encodeToString(kept.toArray())));
    }

    static byte[] of(ArrayInfo info) {
        try {
            byte[] bytes = Base64.getDecoder().decode(Metadata.text(info, KEY).orElse(""));
            return FieldBuffer.littleEndian().put(bytes).align(ALIGNMENT).toArray();
        } catch (IllegalArgumentException e) {
            throw new BadFile("the attribute " + KEY + " is not Base64; remove it");
        }
    }
}
