package org.mrtf.io.hdf5;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.FieldBuffer;

/** The shape of a dataset or attribute. {@code maxSizes} is empty unless it may grow. */
record Dataspace(List<Long> sizes, List<Long> maxSizes, boolean shapeless) {
    static final int MOST_MODES = 32;
    static final Dataspace SHAPELESS = new Dataspace(List.of(0L), List.of(), true);

    static Dataspace of(List<Long> sizes) {
        return new Dataspace(sizes, List.of(), false);
    }

    static Dataspace parse(Fields message) {
        int version = message.u8();
        int modes = message.u8();
        boolean limited = (message.u8() & 1) != 0;
        if (message.u8() == 2 && version > 1) {
            return SHAPELESS;
        }
        message.skip(version == 1 ? 4 : 0);
        List<Long> sizes = lengths(message, modes);
        List<Long> limits = limited ? lengths(message, modes) : sizes;
        return new Dataspace(sizes, limits.equals(sizes) ? List.of() : limits, false);
    }

    private static List<Long> lengths(Fields message, int count) {
        List<Long> lengths = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            lengths.add(message.length());
        }
        return lengths;
    }

    long count() {
        return sizes.stream().reduce(1L, Math::multiplyExact);
    }

    FieldBuffer encode() {
        if (shapeless) {
            return FieldBuffer.littleEndian().put(1, 2, 0, 0, 2);
        }
        if (sizes.size() > MOST_MODES) {
            throw new BadFile("HDF5 holds up to " + MOST_MODES + " modes, not " + sizes.size() + "; write .npy");
        }
        FieldBuffer out =
                FieldBuffer.littleEndian().put(1, 2, sizes.size(), maxSizes.isEmpty() ? 0 : 1, sizes.isEmpty() ? 0 : 1);
        sizes.forEach(size -> out.put(8, size));
        maxSizes.forEach(size -> out.put(8, size));
        return out;
    }
}
