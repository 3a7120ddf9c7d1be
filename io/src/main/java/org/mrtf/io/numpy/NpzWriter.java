package org.mrtf.io.numpy;

import java.io.IOException;
import java.nio.channels.Channels;
import java.util.Map;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Blocks;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;

/** Writes NumPy's .npz files. */
public final class NpzWriter implements ArrayWriter {
    @Override
    public void write(ArraySource array, Output output) throws IOException {
        write(Map.of(Metadata.variableName(array.info()), array), output);
    }

    public static void write(Map<String, ArraySource> members, Output output) throws IOException {
        try (ZipOutputStream zip = new ZipOutputStream(output.stream())) {
            zip.setLevel(Deflater.BEST_SPEED);
            double done = 0;
            for (Map.Entry<String, ArraySource> member : members.entrySet()) {
                ZipEntry entry = new ZipEntry(member.getKey() + ".npy");
                // A fixed date, so that the same arrays give the same bytes.
                entry.setTimeLocal(java.time.LocalDateTime.of(1980, 1, 2, 0, 0));
                zip.putNextEntry(entry);
                ArrayInfo info = member.getValue().info();
                zip.write(NpyHeader.encode(NpyHeader.descrOf(info.type()), info.shape()));
                Progress share = output.progress().between(done / members.size(), (done + 1) / members.size());
                Blocks.inOrder(
                        member.getValue(),
                        share,
                        (region, values) -> Channels.newChannel(zip).write(values.bytes()));
                done++;
            }
        }
    }
}
