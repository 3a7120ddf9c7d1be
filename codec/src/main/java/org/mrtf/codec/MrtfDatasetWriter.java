package org.mrtf.codec;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.container.CatalogueMessage;
import org.mrtf.codec.container.Feature;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.MemberTable;
import org.mrtf.spec.proto.DatasetSchema;

/**
 * Writes a dataset in one pass: a complete array file for each of its {@link #members}, and with {@link #finish} the
 * catalogue. The stream is not closed. One thread uses a writer at a time.
 */
public final class MrtfDatasetWriter {
    /** The first {@link Edition} that has datasets. */
    public static final int EDITION = Feature.editionOf(List.of(Feature.DATASET.id()));

    private final OutputStream out;
    private final Dataset dataset;
    private final List<DatasetVariable> members;
    private final Map<String, Long> lengths = new HashMap<>();
    private long position;

    private MrtfDatasetWriter(OutputStream out, Dataset dataset) {
        this.out = out;
        this.dataset = dataset;
        this.members = MemberTable.order(dataset);
    }

    /** Writes the signature and the header, unless a reader would refuse the dataset's catalogue. */
    public static MrtfDatasetWriter start(OutputStream out, Dataset dataset) throws IOException {
        MrtfDatasetWriter writer = new MrtfDatasetWriter(out, dataset);
        Limits limits = Limits.defaults();
        DatasetSchema.Catalogue catalogue = writer.catalogue();
        if (catalogue.getItemsCount() > limits.get(Limit.ITEMS)
                || catalogue.getSerializedSize() > limits.get(Limit.MESSAGE_BYTES)) {
            throw new MrtfException(
                    "a reader accepts " + limits.get(Limit.ITEMS) + " items and " + limits.get(Limit.MESSAGE_BYTES)
                            + " bytes of names and attributes, not " + catalogue.getItemsCount() + " and "
                            + catalogue.getSerializedSize() + "; leave some out with --skip");
        }
        var unused = CatalogueMessage.parse(catalogue, limits::check);
        writer.write(
                Framing.SIGNATURE.concat(Framing.frame(HeaderMessage.ofDataset().toByteString())));
        return writer;
    }

    /** The variables that have values, in the order in which their arrays are written. */
    public List<DatasetVariable> members() {
        return members;
    }

    /** Takes note that the array file of the next member, with so many bytes, has been written to the stream. */
    public void appended(long bytes) {
        lengths.put(members.get(lengths.size()).path(), bytes);
        position += bytes;
    }

    /** The most that the file will take beside the members that are still to come. */
    public long overhead() {
        return position + Framing.frameSize(catalogue().getSerializedSize()) + Framing.TRAILER_BYTES;
    }

    private DatasetSchema.Catalogue catalogue() {
        Map<String, Long> all = new HashMap<>(lengths);
        members.forEach(member -> all.putIfAbsent(member.path(), Long.MAX_VALUE));
        return CatalogueMessage.of(dataset, all);
    }

    /**
     * Writes the catalogue and the trailer, and flushes.
     *
     * @return the size of the file
     */
    public long finish() throws IOException {
        if (lengths.size() != members.size()) {
            throw new IllegalStateException(
                    "only " + lengths.size() + " of " + members.size() + " members are written");
        }
        write(Framing.frame(catalogue().toByteString()).concat(Framing.trailer(position)));
        out.flush();
        return position;
    }

    private void write(ByteString bytes) throws IOException {
        bytes.newInput().transferTo(out);
        position += bytes.size();
    }
}
