package org.mrtf.io.hdf5;

import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Zstandard;

/** Undoes a dataset's filters. jHDF lends deflate, shuffle, LZF and LZ4. */
record Filters(List<FilterInfo> steps) {
    private static final int FLETCHER = 3;
    private static final int SZIP = 4;
    private static final int BITSHUFFLE = 32008;
    private static final int ZSTANDARD = 32015;
    private static final Set<Integer> KNOWN = Set.of(1, 2, FLETCHER, SZIP, 32000, 32004, BITSHUFFLE, ZSTANDARD);
    private static final Map<Integer, String> NAMES = Map.of(5, "nbit", 6, "scaleoffset", 307, "bzip2", 32001, "blosc");

    /** The filters of a dataset; one that cannot be undone is named in a {@link BadFile}. */
    static Filters of(StoredObject dataset) throws IOException {
        List<FilterInfo> steps = new ArrayList<>();
        for (Fields message : dataset.all(MessageType.FILTERS)) {
            ByteBuffer bytes = ByteBuffer.wrap(message.bytes(message.remaining()));
            steps.addAll(new FilterPipelineMessage(bytes.order(ByteOrder.LITTLE_ENDIAN), new BitSet()).getFilters());
        }
        for (FilterInfo step : steps) {
            if (!KNOWN.contains(step.getId())) {
                String name = NAMES.getOrDefault(step.getId(), Objects.requireNonNullElse(step.getName(), "unnamed"));
                throw new BadFile("HDF5 filter " + step.getId() + " " + BadFile.quote(name)
                        + " is not supported; rewrite the file with gzip, as h5repack -f GZIP=4 does");
            }
        }
        return new Filters(steps);
    }

    byte[] decode(byte[] stored, long skipped, int expectedBytes) throws IOException {
        byte[] bytes = stored;
        for (int i = steps.size() - 1; i >= 0; i--) {
            FilterInfo step = steps.get(i);
            byte[] encoded = bytes;
            // An earlier filter may have made the chunk longer, by a checksum or by failing to compress it.
            int most = i == 0 ? expectedBytes : Math.addExact(expectedBytes, expectedBytes / 16 + 1024);
            if (((skipped >> i) & 1) == 0) {
                bytes = Input.guarded(() -> switch (step.getId()) {
                    case FLETCHER -> withoutChecksum(encoded);
                    case BITSHUFFLE -> Bitshuffle.decode(encoded, step.getData(), most);
                    case SZIP -> Szip.decode(encoded, step.getData(), most);
                    case ZSTANDARD -> Zstandard.decode(encoded, most);
                    default -> JhdfFilters.decode(step, encoded);
                });
            }
        }
        if (bytes.length != expectedBytes) {
            throw BadFile.damaged("a chunk has " + bytes.length + " bytes in place of " + expectedBytes);
        }
        return bytes;
    }

    /** Starts jHDF's filters, and the logger that they ask for, when one is first needed. */
    private static final class JhdfFilters {
        static {
            // Without a logging provider, SLF4J would say so on the terminal.
            System.getProperties().putIfAbsent("slf4j.internal.verbosity", "ERROR");
        }

        static byte[] decode(FilterInfo step, byte[] encoded) {
            return FilterManager.getPipeline(List.of(step)).decode(encoded);
        }
    }

    private static byte[] withoutChecksum(byte[] bytes) {
        int length = bytes.length - 4;
        int low = 0;
        int high = 0;
        for (int i = 0; i < length; i += 2) {
            low = (low + ((bytes[i] & 0xff) << 8) + (i + 1 < length ? bytes[i + 1] & 0xff : 0)) % 65535;
            high = (high + low) % 65535;
        }
        ByteBuffer sums = ByteBuffer.wrap(bytes, length, 4).order(ByteOrder.LITTLE_ENDIAN);
        if (sums.getChar() % 65535 != low || sums.getChar() % 65535 != high) {
            throw BadFile.damaged("the checksum of a chunk is wrong");
        }
        return Arrays.copyOf(bytes, length);
    }
}
