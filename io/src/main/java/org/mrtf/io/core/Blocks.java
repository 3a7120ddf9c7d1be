package org.mrtf.io.core;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Progress;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.dataset.DatasetVariable;

/** Walks an array in blocks of bounded size. */
public final class Blocks {
    private static final long BLOCK_BYTES = 32 << 20;
    private static final long ROWS_BYTES = 1 << 20;
    private static final long LARGEST_TILE_BYTES = 256 << 20;

    /** Receives a variable's open array, and the progress of its share of the dataset. */
    public interface VariableVisitor {
        void visit(DatasetVariable variable, ArraySource array, Progress share) throws IOException;
    }

    /** Receives a block, and may change its values. */
    public interface Visitor {
        void visit(Region region, TypedArray values) throws IOException;
    }

    private Blocks() {}

    /** Opens the variables that have values, one at a time. */
    public static void forEach(List<DatasetVariable> variables, Progress progress, VariableVisitor visitor)
            throws IOException {
        double total = variables.stream()
                .mapToDouble(variable -> (double) variable.count())
                .sum();
        double done = 0;
        for (DatasetVariable variable : variables) {
            if (variable.count() > 0) {
                double after = done + (double) variable.count();
                try (ArraySource array = variable.open()) {
                    visitor.visit(variable, array, progress.between(done / total, after / total));
                }
                done = after;
            }
        }
    }

    /** Visits every value once, in the blocks that are cheapest to read. */
    public static void inspect(ArraySource array, Consumer<TypedArray> inspector) {
        Shape shape = array.info().shape();
        Shape block = ofWholeTiles(array, IntStream.range(0, shape.modes()).toArray());
        covering(Region.all(shape), block, shape).forEach(region -> inspector.accept(array.read(region)));
    }

    /** Visits blocks whose values follow one another in row-major order. */
    public static void inOrder(ArraySource array, Progress progress, Visitor visitor) throws IOException {
        int[] nesting = IntStream.range(0, array.info().shape().modes()).toArray();
        visit(array, grow(array.info(), ones(nesting.length), nesting, BLOCK_BYTES), progress, visitor);
    }

    /** Visits blocks in row-major order that never cut the last mode, and are small enough to make an object of each row. */
    public static void wholeRows(ArraySource array, Progress progress, Visitor visitor) throws IOException {
        Shape shape = array.info().shape();
        int last = shape.modes() - 1;
        Shape row = ones(shape.modes()).withSize(last, shape.size(last));
        visit(array, grow(array.info(), row, IntStream.rangeClosed(0, last).toArray(), ROWS_BYTES), progress, visitor);
    }

    /** Visits blocks of whole tiles, so that none is decoded twice, as long as may be in the fastest modes. */
    public static void forEach(ArraySource array, int[] nesting, Progress progress, Visitor visitor)
            throws IOException {
        visit(array, ofWholeTiles(array, nesting), progress, visitor);
    }

    private static Shape ofWholeTiles(ArraySource array, int[] nesting) {
        boolean fits = array.chunk().count()
                <= LARGEST_TILE_BYTES / array.info().type().bytes();
        Shape tile = fits ? array.chunk() : ones(nesting.length);
        return grow(array.info(), tile, nesting, BLOCK_BYTES);
    }

    /** The shape of a single cell. */
    public static Shape ones(int modes) {
        return Shape.of(LongStream.generate(() -> 1).limit(modes).toArray());
    }

    private static Shape grow(ArrayInfo info, Shape tile, int[] nesting, long bytes) {
        Shape block = tile;
        for (int i = nesting.length - 1; i >= 0; i--) {
            int mode = nesting[i];
            long copies = Math.max(1, bytes / info.type().bytes() / block.count());
            block = block.withSize(mode, Math.min(info.shape().size(mode), copies * block.size(mode)));
        }
        return block;
    }

    private static void visit(ArraySource array, Shape block, Progress progress, Visitor visitor) throws IOException {
        Shape shape = array.info().shape();
        double done = 0;
        progress.report(0);
        for (Region region : covering(Region.all(shape), block, shape)) {
            visitor.visit(region, array.read(region));
            done += (double) region.shape().count();
            progress.report(done / (double) shape.count());
        }
    }

    /** The blocks of a regular grid that meet a region, in row-major order, cut at the edges of the array. */
    public static Iterable<Region> covering(Region region, Shape block, Shape array) {
        int modes = block.modes();
        long[] counts = new long[modes];
        Arrays.setAll(
                counts, mode -> (region.end(mode) - 1) / block.size(mode) - region.start(mode) / block.size(mode) + 1);
        return () -> LongStream.range(0, Shape.of(counts).count())
                .mapToObj(number -> {
                    long[] start = new long[modes];
                    long[] sizes = new long[modes];
                    long rest = number;
                    for (int mode = modes - 1; mode >= 0; rest /= counts[mode--]) {
                        start[mode] = (region.start(mode) / block.size(mode) + rest % counts[mode]) * block.size(mode);
                        sizes[mode] = Math.min(block.size(mode), array.size(mode) - start[mode]);
                    }
                    return Region.of(start, Shape.of(sizes));
                })
                .iterator();
    }
}
