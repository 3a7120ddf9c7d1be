package org.mrtf.compressor.job;

import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Header;
import org.mrtf.codec.Limits;
import org.mrtf.codec.Tiling;
import org.mrtf.compressor.mapped.MappedEncoder;
import org.mrtf.compressor.settings.Option;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.compressor.tile.TileShapes;

/**
 * How an array is tiled, and how many tiles are in work at once, within the working memory. The tiles never depend on
 * the number of threads.
 */
public record MemoryPlan(Tiling tiling, int tilesAtOnce) {
    /** The float64 copies of a tile that are alive at the peak of its work. */
    private static final double COPIES = 3.5;

    /** Tiles are sized so that this many fit the memory at once, and several cores have work. */
    private static final int SLOTS = 3;

    /** Larger tiles hardly compress better, and make a small region slow to read. */
    private static final long LARGEST_TILE = 1 << 24;

    /** The share of the memory that is left for those copies where values are mapped before they are coded. */
    private static final double MAPPED_SHARE = 0.55;

    private static final long SMALLEST_TILE = 1 << 12;
    private static final int MIB = 1 << 20;

    static MemoryPlan of(ArrayInfo info, Shape chunk, Supplier<int[]> proportions, Settings settings, long heap) {
        Shape shape = info.shape();

        double share = MappedEncoder.isNeededFor(settings.target()) ? MAPPED_SHARE : 1;
        long memory = settings.memory(heap);
        long fitting = (long) (share * (double) memory / bytesPerValue(info.type()));
        long tileLimit = Limits.defaults().get(Limits.Limit.TILES);
        Shape tile = shape;
        if (settings.has(Option.TILE)) {
            List<Long> given = settings.get(Option.TILE).orElseThrow();
            tile = Shape.of((given.size() == 1 ? Collections.nCopies(shape.modes(), given.get(0)) : given)
                    .stream().mapToLong(size -> size).toArray());
        } else if (shape.count() > Math.min(fitting, DenseTensor.MAX_COUNT / 2)) {
            if (fitting < SLOTS * SMALLEST_TILE) {
                throw new MrtfException(memory + " bytes of memory are too few for any tile; give --memory 1M or more");
            }
            long values = Math.min(LARGEST_TILE, fitting / SLOTS);
            if (shape.count() / values > tileLimit) {
                throw new MrtfException(
                        "an array of about 10^" + (shape.exactCount().toString().length() - 1)
                                + " values makes too many tiles; give more --memory, or for a tensor --error or --rank");
            }
            // Finding the proportions reads values, so options that cannot fit are refused first.
            settings.requireFit(TileShapes.atMost(shape, values));
            int last = shape.modes() - 1;
            tile = info.isComplex()
                    ? TileShapes.atMost(shape.withSize(last, 1), values / 2, chunk, proportions.get())
                            .withSize(last, 2)
                    : TileShapes.atMost(shape, values, chunk, proportions.get());
        }
        Tiling tiling = Tiling.of(shape, tile);
        if (tiling.count() > tileLimit) {
            throw new MrtfException("shape " + shape + " makes too many tiles of " + tiling.tileShape()
                    + "; give a larger --tile or more --memory, or compress a part of the array");
        }
        requireRoom(tiling.tileShape(), info.type(), settings.has(Option.MEMORY) ? Math.min(heap, memory) : heap, heap);
        return new MemoryPlan(tiling, tilesAtOnce(tiling, info.type(), (long)
                (share * (double) Math.min(heap, memory))));
    }

    /** How many of a file's tiles to read or compute at once; at least one. */
    public static int tilesAtOnce(Header header) {
        long memory = Settings.defaultMemory(Runtime.getRuntime().maxMemory());
        return tilesAtOnce(header.tiling(), header.info().type(), memory);
    }

    private static int tilesAtOnce(Tiling tiling, ValueType type, long memory) {
        return (int) Math.max(1, (double) memory / bytesFor(tiling.tileShape(), type));
    }

    /** Whether a dense tile can be worked on within some memory. */
    public static boolean fits(Shape tile, ValueType type, long memory) {
        return tile.count() < DenseTensor.MAX_COUNT && bytesFor(tile, type) <= (double) memory;
    }

    private static void requireRoom(Shape tile, ValueType type, long memory, long heap) {
        if (tile.count() >= DenseTensor.MAX_COUNT) {
            throw new MrtfException("a tile of " + tile + " is over the limit of 2^28 values; give a smaller --tile");
        }
        if (!fits(tile, type, memory)) {
            throw new MrtfException("a tile of " + tile + " needs about " + (long) Math.ceil(bytesFor(tile, type) / MIB)
                    + " MiB of memory and there are " + memory / MIB + "; give a smaller --tile, or "
                    + (memory < heap ? "more --memory" : "Java a larger heap"));
        }
    }

    private static double bytesFor(Shape tile, ValueType type) {
        return (double) tile.count() * bytesPerValue(type);
    }

    private static double bytesPerValue(ValueType type) {
        return type.bytes() + COPIES * Double.BYTES;
    }
}
