package org.mrtf.io.hdf5;

import io.jhdf.dataset.DatasetBase;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;

/** Undoes a dataset's filters. jHDF alone would not skip those that a chunk went without, nor check its checksum. */
record Filters(List<FilterInfo> steps) {
    private static final int FLETCHER = 3;
    private static final Map<Integer, String> NAMES = Map.of(4, "szip", 5, "nbit", 6, "scaleoffset");

    static Filters of(DatasetBase dataset) {
        List<FilterInfo> steps = dataset.getHeader().getMessagesOfType(FilterPipelineMessage.class).stream()
                .flatMap(message -> message.getFilters().stream())
                .toList();
        for (FilterInfo step : steps) {
            try {
                FilterManager.getPipeline(List.of(step));
            } catch (HdfFilterException unknown) {
                String name = NAMES.getOrDefault(step.getId(), String.valueOf(step.getName()));
                throw new BadFile("HDF5 filter " + step.getId() + " " + BadFile.quote(name)
                        + " is not supported; rewrite the file with gzip, as h5repack -f GZIP=4 does");
            }
        }
        return new Filters(steps);
    }

    byte[] decode(byte[] stored, long skipped, long expectedBytes) throws IOException {
        byte[] bytes = stored;
        for (int i = steps.size() - 1; i >= 0; i--) {
            FilterInfo step = steps.get(i);
            byte[] encoded = bytes;
            if (((skipped >> i) & 1) == 0) {
                bytes = step.getId() == FLETCHER
                        ? withoutChecksum(encoded)
                        : Input.guarded(
                                () -> FilterManager.getPipeline(List.of(step)).decode(encoded));
            }
        }
        if (bytes.length != expectedBytes) {
            throw BadFile.damaged("a chunk has " + bytes.length + " bytes in place of " + expectedBytes);
        }
        return bytes;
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
