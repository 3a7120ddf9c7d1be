package org.mrtf.io.tiff;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.raster.Bands;
import org.mrtf.io.raster.PixelGrid;

/** Which modes of an array are the rows, columns and samples of its pages. The others count the pages. */
record PageLayout(ArrayInfo info, int rowMode, int columnMode, Bands bands) {
    private static final int MOST_SAMPLES = 0xffff;

    /** The layout that an array had in its TIFF file, and otherwise its last two modes, with samples if it has them. */
    static Optional<PageLayout> of(ArrayInfo info) {
        Optional<PageLayout> named = PictureTags.isFromTiff(info) ? byNames(info) : Optional.empty();
        int last = info.shape().modes() - 1;
        if (named.isPresent() || last < 1) {
            return named;
        }
        long size = info.shape().size(last);
        boolean samples = last > 1
                && (info.axisNames().isEmpty()
                        ? size == 3 || size == 4
                        : size <= MOST_SAMPLES && info.axisNames().get(last).matches("band|channel|plane|wavelength"));
        return Optional.of(
                samples
                        ? new PageLayout(info, last - 2, last - 1, Bands.along(info, last))
                        : new PageLayout(info, last - 1, last, Bands.ONE));
    }

    private static Optional<PageLayout> byNames(ArrayInfo info) {
        Shape shape = info.shape();
        int row = info.axisNames().indexOf(TiffMode.ROW);
        int column = info.axisNames().indexOf(TiffMode.COLUMN);
        if (row < 0 || column < row || shape.count(row + 1, column) > 1) {
            return Optional.empty();
        }
        int last = info.axisNames().lastIndexOf(TiffMode.CHANNEL);
        int first = info.axisNames().indexOf(TiffMode.BAND);
        int samples = last > column ? last : first >= 0 && first < row && shape.count(first + 1, row) == 1 ? first : -1;
        long after = shape.count(column + 1, shape.modes());
        if (after != (samples > column ? shape.size(samples) : 1)
                || (samples >= 0 && shape.size(samples) > MOST_SAMPLES)) {
            return Optional.empty();
        }
        return Optional.of(new PageLayout(info, row, column, samples < 0 ? Bands.ONE : Bands.along(info, samples)));
    }

    long rows() {
        return info.shape().size(rowMode);
    }

    long columns() {
        return info.shape().size(columnMode);
    }

    long pages() {
        return TiffMode.shape(leadingModes()).count();
    }

    List<TiffMode> leadingModes() {
        return IntStream.range(0, Math.min(rowMode, bands.mode().orElse(rowMode)))
                .mapToObj(mode -> new TiffMode(
                        info.axisNames().isEmpty() ? "" : info.axisNames().get(mode),
                        info.shape().size(mode)))
                .toList();
    }

    /** Whether each of several samples has a plane of its own. */
    boolean planar() {
        return bands.count() > 1
                && (bands.mode().orElseThrow() < rowMode || info.attributes().containsKey(PictureTags.PLANAR));
    }

    /** The modes from the slowest to the fastest, with the samples in planes or together. */
    int[] nesting(boolean inPlanes) {
        int samples = bands.mode().orElse(-1);
        List<Integer> modes = new ArrayList<>(IntStream.range(0, info.shape().modes())
                .filter(mode -> mode != samples)
                .boxed()
                .toList());
        if (samples >= 0) {
            modes.add(inPlanes ? modes.indexOf(rowMode) : modes.size(), samples);
        }
        return modes.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The bits of a sample, which are fewer than 8 only if they were so in the file that was read. */
    int bits() {
        return Metadata.numbers(info, PictureTags.BITS)
                .filter(bits -> info.type() == ValueType.UINT8 && bits.length == 1 && bits[0] >= 1 && bits[0] < 8)
                .map(bits -> (int) bits[0])
                .orElse(8 * info.type().bytes());
    }

    Optional<PixelGrid> grid() {
        return PixelGrid.of(info, rowMode, columnMode);
    }

    /** Whether a reader gets the array's shape from the pages alone. */
    boolean needsNoDescription() {
        int modes = 2 + (pages() > 1 ? 1 : 0) + (bands.count() > 1 ? 1 : 0);
        return modes == info.shape().modes()
                && bands.mode().orElse(columnMode) >= columnMode
                && leadingModes().stream().allMatch(mode -> mode.name().equals(TiffMode.PAGE));
    }
}
