package org.mrtf.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.cli.output.Formatting;

/** Which slices of an array are shown: two modes as a picture, a third under the slider, and the rest at their middle. */
final class ShownSlices {
    private static final int NONE = -1;
    private static final int MOST_SLICES = 33;
    /** The pixels of all the slices of one panel, which keeps the page to a few megabytes. */
    private static final int PANEL_PIXELS = 1 << 20;
    /** A longer side is cut to its middle, since a slice is read whole before it is thinned. */
    private static final int LONGEST_READ = 4096;

    private final ArrayInfo info;
    private final int rows;
    private final int columns;
    private final int slider;
    private final Region first;
    private final int stride;
    private final long[] positions;

    private ShownSlices(ArrayInfo info, int rows, int columns, int slider) {
        this.info = info;
        this.rows = rows;
        this.columns = columns;
        this.slider = slider;
        Region region = Region.all(info.shape());
        for (int mode = 0; mode < info.logicalShape().modes(); mode++) {
            long size = info.shape().size(mode);
            long shown = mode == rows || mode == columns ? Math.min(size, LONGEST_READ) : 1;
            region = region.withRange(mode, (size - shown) / 2, (size - shown) / 2 + shown);
        }
        this.first = region;
        int longest = rows == NONE ? LONGEST_READ : slider == NONE ? 1024 : 400;
        this.stride = (longerSide() - 1) / longest + 1;
        long size = slider == NONE ? 1 : info.shape().size(slider);
        int count = (int) Math.min(size, Math.min(MOST_SLICES, Math.max(9, PANEL_PIXELS / (height() * width()))));
        this.positions = IntStream.range(0, count)
                .mapToLong(i -> count == 1 ? 0 : Math.round(i * (size - 1.0) / (count - 1)))
                .toArray();
    }

    static ShownSlices of(ArrayInfo info, @Nullable Integer chosen) {
        Shape shape = info.logicalShape();
        if (chosen != null && chosen >= shape.modes()) {
            throw new MrtfException(
                    "shape " + shape + " has no mode " + chosen + "; choose one below " + shape.modes());
        }
        List<Integer> modes = new ArrayList<>(IntStream.range(0, shape.modes())
                .filter(mode -> shape.size(mode) > 1)
                .boxed()
                .toList());
        Integer slider = chosen != null ? chosen : modes.size() < 3 ? Integer.valueOf(NONE) : likelySlider(info, modes);
        modes.remove(slider);
        int last = modes.size() - 1;
        return isScan(info) && last > 0
                ? new ShownSlices(info, modes.get(1), modes.get(0), slider)
                : new ShownSlices(
                        info, last < 1 ? NONE : modes.get(last - 1), last < 0 ? NONE : modes.get(last), slider);
    }

    /** A scan's picture is its first two modes, with i to the right and j upwards. */
    private static boolean isScan(ArrayInfo info) {
        return info.attributes().containsKey("affine");
    }

    /** The first mode, as in video, unless the last is named or sized like the bands of a cube. */
    private static Integer likelySlider(ArrayInfo info, List<Integer> modes) {
        int last = modes.size() - 1;
        if (isScan(info)) {
            return modes.get(2);
        }
        boolean bandsLast = info.axisNames().isEmpty()
                ? aspect(info, modes.get(last - 1), modes.get(last))
                        > 2.2 * aspect(info, modes.get(last - 2), modes.get(last - 1))
                : info.axisNames().get(modes.get(last)).matches("(?i)band|channel|plane|wavelength|time");
        return modes.get(bandsLast ? last : 0);
    }

    private static double aspect(ArrayInfo info, int a, int b) {
        double ratio = (double) info.shape().size(a) / (double) info.shape().size(b);
        return Math.max(ratio, 1 / ratio);
    }

    int count() {
        return positions.length;
    }

    int shorterSide() {
        return Math.min(extent(rows), extent(columns));
    }

    int longerSide() {
        return Math.max(extent(rows), extent(columns));
    }

    /** Batch sizes that halve the picture and leave the other modes alone. */
    int[] batches() {
        return IntStream.range(0, info.logicalShape().modes())
                .map(mode -> mode == rows || mode == columns ? 2 : 1)
                .toArray();
    }

    boolean hasRoomForLevels() {
        return shorterSide() >= 16;
    }

    private int extent(int mode) {
        return mode == NONE ? 1 : first.shape().intSize(mode);
    }

    private int height() {
        return (extent(rows) - 1) / stride + 1;
    }

    private int width() {
        return (extent(columns) - 1) / stride + 1;
    }

    List<SliceValues> read(ArraySource source) {
        return IntStream.range(0, count())
                .mapToObj(slice -> read(source, slice))
                .toList();
    }

    SliceValues read(ArraySource source, int slice) {
        return read(source, slice, 1);
    }

    /** The picture of a slice, from a source that is coarser by a factor in every mode. */
    SliceValues read(ArraySource source, int slice, int factor) {
        Progress.NONE.report(0);
        Region box = slider == NONE ? first : first.withRange(slider, positions[slice], positions[slice] + 1);
        for (int mode = 0; mode < info.logicalShape().modes(); mode++) {
            box = box.withRange(mode, box.start(mode) / factor, (box.end(mode) - 1) / factor + 1);
        }
        TypedArray values = source.read(box);
        int rowCount = rows == NONE ? 1 : box.shape().intSize(rows);
        int columnCount = columns == NONE ? 1 : box.shape().intSize(columns);
        boolean upwards = isScan(info) || (rows != NONE && name(rows).matches("(?i)lat.*") && rises(rows));
        int width = width();
        int components = info.isComplex() ? 2 : 1;
        double[] pixels = new double[height() * width * components];
        for (int i = 0; i < height() * width; i++) {
            int row = coarser(rows, upwards ? extent(rows) - 1 - i / width * stride : i / width * stride, factor);
            int column = coarser(columns, i % width * stride, factor);
            int cell = rows < columns ? row * columnCount + column : column * rowCount + row;
            values.get(cell * components, pixels, i * components, components);
        }
        return new SliceValues(width, components, pixels);
    }

    /** Which of the coarse cells under the picture holds a cell of it. */
    private int coarser(int mode, int index, int factor) {
        return mode == NONE ? 0 : (int) ((first.start(mode) % factor + index) / factor);
    }

    private boolean rises(int mode) {
        return coordinates(mode).filter(values -> values.get(0) < values.get(1)).isPresent();
    }

    private Optional<List<Double>> coordinates(int mode) {
        return info.attributes().get("axis." + mode + ".values") instanceof Attribute.Numbers numbers
                        && numbers.values().size() == info.shape().size(mode)
                ? Optional.of(numbers.values())
                : Optional.empty();
    }

    private String name(int mode) {
        return info.axisNames().isEmpty() || info.axisNames().get(mode).isEmpty()
                ? "mode " + mode
                : info.axisNames().get(mode);
    }

    /** A slice's index, and its coordinate if it has one. */
    String label(int slice) {
        if (slider == NONE) {
            return "";
        }
        String units = info.attributes().get("axis." + slider + ".units") instanceof Attribute.Text text
                ? " " + text.value()
                : "";
        return name(slider) + ", index " + positions[slice]
                + coordinates(slider)
                        .map(values ->
                                " (" + Formatting.significant(values.get((int) positions[slice]), 6) + units + ")")
                        .orElse("");
    }

    /** What the pictures show and leave out. */
    String explanation() {
        List<String> notes = new ArrayList<>(
                info.isComplex() ? List.of("Pictures show the moduli of the complex values") : List.of());
        for (int mode = 0; mode < info.logicalShape().modes(); mode++) {
            long size = info.shape().size(mode);
            if (mode == slider) {
                notes.add(count() + " of " + size + " slices of " + name(mode));
            } else if (mode == rows || mode == columns) {
                String part = extent(mode) < size
                        ? " (indices " + first.start(mode) + " to " + (first.end(mode) - 1) + ")"
                        : "";
                notes.add(name(mode) + part + (mode == rows ? " is vertical" : " is horizontal"));
            } else if (size > 1) {
                notes.add(name(mode) + " is held at " + first.start(mode));
            }
        }
        if (stride > 1) {
            notes.add("one cell in " + stride + " is drawn each way");
        }
        return Formatting.shortened(String.join("; ", notes), 400);
    }
}
