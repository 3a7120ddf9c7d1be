package org.mrtf.compressor;

import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.multires.MultiresTensor;

/** An open file. It is thread-safe, and reads only the tiles that it is asked for. */
public final class MrtfFile implements ArraySource {
    private MrtfFile() {}

    public static MrtfFile open(Path file) {
        throw new UnsupportedOperationException();
    }

    /** Opens a file behind any channel, such as a range reader over an object store. Closing the file closes it. */
    public static MrtfFile open(SeekableByteChannel channel) {
        throw new UnsupportedOperationException();
    }

    /** Whether a file starts as ours do, or as one of ours would after a conversion of line ends. */
    public static boolean recognizes(Path file) {
        throw new UnsupportedOperationException();
    }

    public Summary summary() {
        throw new UnsupportedOperationException();
    }

    /** All the values, as the start of a chain such as {@code view().select("0:10,:,5").downsample(2)}. */
    public View view() {
        throw new UnsupportedOperationException();
    }

    @Override
    public ArrayInfo info() {
        throw new UnsupportedOperationException();
    }

    @Override
    public TypedArray read(Region region) {
        throw new UnsupportedOperationException();
    }

    /**
     * Checks every checksum and decodes every tile.
     *
     * @throws MrtfException naming the damaged tiles, if there are any
     */
    public void verify(Progress progress) {
        throw new UnsupportedOperationException();
    }

    /**
     * Verifies the file and measures it against the original.
     *
     * @throws MrtfException if it is damaged, if the gaps differ, or if it misses its target
     */
    public Accuracy verifyAgainst(ArraySource original, Progress progress) {
        throw new UnsupportedOperationException();
    }

    /**
     * The physical values before rounding, as one tensor. Its {@link MultiresTensor#toBaseTensor} gives the cores.
     *
     * @throws MrtfException if gaps or corrections make the file more than a tensor
     */
    public MultiresTensor tensor() {
        throw new UnsupportedOperationException();
    }

    /** The Frobenius norm of the physical values before rounding, without the gaps. */
    public double norm() {
        throw new UnsupportedOperationException();
    }

    /** The inner product, over the cells that are a gap in neither file. */
    public double dot(MrtfFile other) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void close() {}
}
