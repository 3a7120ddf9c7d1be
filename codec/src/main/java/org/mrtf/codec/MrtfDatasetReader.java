package org.mrtf.codec;

import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.codec.container.FileEnds;
import org.mrtf.codec.container.FileText;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.MemberTable;

/**
 * An open file as a dataset. Opening reads the catalogue, and a variable's member is read only when it is asked for. A
 * file of one array is a dataset of that one. It is thread-safe.
 */
public final class MrtfDatasetReader implements AutoCloseable {
    private final FileEnds file;
    private final Runnable closer;
    private final Limits limits;
    private final @Nullable MemberTable members;
    private final Dataset dataset;

    MrtfDatasetReader(FileEnds file, Runnable closer, Limits limits) {
        this.file = file;
        this.closer = closer;
        this.limits = limits;
        this.members = file.isDataset() ? new MemberTable(file, limits::check) : null;
        this.dataset =
                members == null ? datasetOf(HeaderMessage.parse(file.header(), limits::check)) : members.dataset();
    }

    private static Dataset datasetOf(Header header) {
        ArrayInfo info = header.info();
        String path = info.attributes().get("name") instanceof Attribute.Text name && Dataset.isLegalPath(name.value())
                ? name.value()
                : Dataset.UNNAMED;
        long[] sizes = IntStream.range(0, info.shape().modes())
                .filter(mode -> !header.contractedModes().contains(mode))
                .mapToLong(info.shape()::size)
                .toArray();
        ArrayInfo cells = ArrayInfo.of(Shape.of(sizes), info.type()).withComplex(info.isComplex());
        return Dataset.of(
                        Dataset.Model.ARRAYS,
                        List.of(DatasetVariable.empty(
                                path,
                                ElementType.of(cells),
                                Arrays.stream(cells.logicalShape().sizes())
                                        .boxed()
                                        .toList())))
                .withPrimary(path);
    }

    public static MrtfDatasetReader open(Path path, Limits limits) {
        return FileOpening.of(path, limits, MrtfDatasetReader::new);
    }

    /** Reads from a channel, which is closed with the reader, or at once if the file is refused. */
    public static MrtfDatasetReader open(SeekableByteChannel channel, Limits limits) {
        return FileOpening.of(channel, limits, MrtfDatasetReader::new);
    }

    /** Reads a file in memory, which must not change while the reader is in use. */
    public static MrtfDatasetReader open(byte[] file, Limits limits) {
        return FileOpening.of(file, limits, MrtfDatasetReader::new);
    }

    /** Whether the file has a catalogue, and is not one array. */
    public boolean hasCatalogue() {
        return members != null;
    }

    /** All but the values: the variables cannot be opened, and {@link #member} gives their arrays. */
    public Dataset description() {
        return dataset;
    }

    /** The array file of a {@link Dataset#variable variable}. Closing it leaves this one open. */
    public MrtfReader member(String name) {
        return member(dataset.variable(name), () -> {});
    }

    /** The member that stands for the file. Closing it closes this one. */
    MrtfReader primary() {
        return member(dataset.requirePrimary(), closer);
    }

    /** The member of a variable, or the array of a file without a catalogue. Closing it closes this one. */
    MrtfReader only(String name) {
        return hasCatalogue() ? member(dataset.variable(name), closer) : primary();
    }

    private MrtfReader member(DatasetVariable variable, Runnable onClose) {
        MemberTable table = members;
        if (table == null) {
            return FileOpening.guarded(() -> new MrtfReader(file, onClose, limits, ""));
        }
        String place = "variable " + FileText.quote(variable.path());
        try {
            MrtfReader member = FileOpening.guarded(
                    () -> new MrtfReader(table.member(variable, limits::check), onClose, limits, place + ", "));
            MemberTable.requireFit(variable, member.header());
            return member;
        } catch (CodecException e) {
            throw e.at(place);
        }
    }

    /** The size of the file. */
    public long byteSize() {
        return file.size();
    }

    @Override
    public void close() {
        closer.run();
    }
}
