package org.mrtf.compressor;

import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.codec.Header;
import org.mrtf.codec.Limits;
import org.mrtf.codec.MrtfReader;
import org.mrtf.codec.TileDescription;
import org.mrtf.compressor.arithmetic.OperandFile;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.TargetMessages;
import org.mrtf.compressor.read.Selection;
import org.mrtf.compressor.read.TileCache;
import org.mrtf.compressor.read.Verification;
import org.mrtf.multires.MultiresTensor;

/** An open file. It is thread-safe, and reads only the tiles that it is asked for. A dataset opens as its primary array;
 * {@link MrtfDataset} gives the others. */
public final class MrtfFile implements ArraySource {
    private final MrtfReader reader;

    private final TileCache tiles;
    private final View view;

    MrtfFile(MrtfReader reader, Supplier<BaseFormats> formats) {
        this.reader = reader;

        this.tiles = new TileCache(reader, formats);
        this.view = new View(tiles, Selection.all(reader.header()), Integer.MAX_VALUE, false, false);
    }

    public static MrtfFile open(Path file) {
        return new MrtfFile(MrtfReader.open(file), BaseFormats::installed);
    }

    /** Opens one variable of a dataset ({@code --var}). A file of one array gives that, whatever its name. */
    public static MrtfFile open(Path file, String variable) {
        return new MrtfFile(MrtfReader.open(file, variable, Limits.defaults()), BaseFormats::installed);
    }

    /** Opens a file behind any channel, such as a range reader over an object store. Closing the file closes it. */
    public static MrtfFile open(SeekableByteChannel channel) {
        return new MrtfFile(MrtfReader.open(channel, Limits.defaults()), BaseFormats::installed);
    }

    /** As {@link #open(Path, String)}, behind any channel. */
    public static MrtfFile open(SeekableByteChannel channel, String variable) {
        return new MrtfFile(MrtfReader.open(channel, variable, Limits.defaults()), BaseFormats::installed);
    }

    /** As {@link #open(SeekableByteChannel)}, with limits and base formats of the caller's choice. */
    public static MrtfFile open(SeekableByteChannel channel, Limits limits, BaseFormats formats) {
        return new MrtfFile(MrtfReader.open(channel, limits), () -> formats);
    }

    /** Whether a path is a file that starts as ours do, even a damaged one. */
    public static boolean recognizes(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(file)) {
            return MrtfReader.recognizes(in.readNBytes(Long.BYTES));
        } catch (IOException unreadable) {
            return false;
        }
    }

    /** What the header, the index and the tiles' messages say. */
    public Summary summary() {
        return new Summary(contents());
    }

    FileOverview contents() {
        FileOverview.Totals totals = FileOverview.Totals.NONE;
        for (int tile = 0; tile < header().tiling().count(); tile++) {
            totals = totals.plus(reader.describe(tile));
        }
        return new FileOverview(
                header(), reader.byteSize(), TargetMessages.figures(reader.errors()), totals, List.of());
    }

    /** The levels, parts and bytes of one tile, without decoding it. Tiles are numbered in row-major order. */
    public TileDescription describe(int tile) {
        return reader.describe(tile);
    }

    /** All the values, as the start of a chain such as {@code view().select("0:10,:,5").downsample(2)}. */
    public View view() {
        return view;
    }

    @Override
    public ArrayInfo info() {
        return view.info();
    }

    @Override
    public Shape chunk() {
        return view.chunk();
    }

    @Override
    public TypedArray read(Region region) {
        return view.read(region);
    }

    /**
     * Checks every checksum and decodes every tile.
     *
     * @throws MrtfException naming the damaged tiles, if there are any
     */
    public void verify(Progress progress) {
        new Verification(tiles, progress).alone();
    }

    /**
     * Verifies the file and measures it against the original.
     *
     * @throws MrtfException if it is damaged, if the gaps differ, or if it misses its target
     */
    public Accuracy verifyAgainst(ArraySource original, Progress progress) {
        return new Accuracy(new Verification(tiles, progress)
                .against(original, Optional.of(TargetMessages.figures(reader.errors()))));
    }

    /** Measures the file against an array of its shape, whether or not it meets its target on that array. */
    public Accuracy compareWith(ArraySource original, Progress progress) {
        return new Accuracy(new Verification(tiles, progress).against(original, Optional.empty()));
    }

    /**
     * The physical values before rounding, as one tensor, in which a contracted mode has size 1. Its {@link
     * MultiresTensor#toBaseTensor} gives the cores. Several tiles, a direct tile or corrections are decomposed anew,
     * exactly, through a dense tensor.
     *
     * @throws MrtfException if the file has gaps or complex values, or needs a dense step for which it is too large
     */
    public MultiresTensor tensor() {
        return operands().whole();
    }

    /** The Frobenius norm of the physical values before rounding, without the gaps. */
    public double norm() {
        return operands().norm();
    }

    /** The inner product of real arrays, over the cells that are a gap in neither file. */
    public double dot(MrtfFile other) {
        return operands().dot(other.operands());
    }

    private Header header() {
        return reader.header();
    }

    OperandFile operands() {
        return new OperandFile(this, tiles);
    }

    @Override
    public void close() {
        reader.close();
    }
}
