package org.mrtf.codec.fuzz;

import java.util.Arrays;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.LevelDescription;
import org.mrtf.codec.Limits;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.MrtfDatasetReader;
import org.mrtf.codec.MrtfReader;
import org.mrtf.codec.PartDescription;
import org.mrtf.codec.TileDescription;

/** What Jazzer calls. An input is a file if it starts as one, and otherwise an {@link Outline}. */
public final class DecoderTarget {
    /** Low, so that an input takes milliseconds, and so that running out of heap is a finding. */
    private static final Limits LIMITS =
            Limits.defaults().with(Limit.VALUES, 20_000).with(Limit.TILES, 64).with(Limit.MEMORY, 2 << 20);

    private static final int WINDOW_CELLS = 256;

    private DecoderTarget() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try (MrtfDatasetReader file =
                MrtfDatasetReader.open(MrtfReader.recognizes(input) ? input : Outline.toFile(input), LIMITS)) {
            Dataset dataset = file.description();
            dataset.items().forEach(item -> dataset.resolve(item.path()));
            for (DatasetVariable variable : dataset.variables()) {
                variable.attributes().values().forEach(AttributeValue::texts);
                require(dataset.select(variable.path()).primary().isPresent(), "a variable cannot be selected");
                if (variable.count() > 0) {
                    read(file, variable.path());
                }
            }
        } catch (CodecException e) {
            requireProper(e);
        }
    }

    private static void read(MrtfDatasetReader file, String variable) {
        try (MrtfReader reader = file.member(variable)) {
            for (long tile = 0; tile < reader.header().tiling().count(); tile++) {
                try {
                    describe(reader.describe(tile));
                    read(reader, tile);
                } catch (CodecException e) {
                    requireProper(e);
                }
            }
        } catch (CodecException e) {
            requireProper(e);
        }
    }

    private static void describe(TileDescription tile) {
        long bytes = tile.directBytes() + tile.correctionBytes() + tile.gapBytes();
        for (LevelDescription level : tile.levels()) {
            bytes += level.byteSize();
            require(!level.ranks().isEmpty() || level.parts().get(0).roles().isEmpty(), "a level has no ranks");
            level.parts().forEach(PartDescription::transforms);
        }
        require(bytes >= 0 && bytes < tile.byteSize() && tile.numbers() >= 0, "the sizes of a tile do not add up");
    }

    private static void read(MrtfReader reader, long number) {
        Region window = farCorner(reader.header().tiling().region(number).shape());
        DecodedTile tile;
        try {
            tile = reader.decode(number, PartialReads.FORMATS);
        } catch (CodecException e) {
            requireProper(e);
            readPartly(reader, number, window); // This may miss the fault, but must not fail in another way.
            return;
        }
        TypedArray values = tile.read(window);
        double[] unrounded = tile.values(window).toArray();
        if (!tile.describe().isDirect()
                && !tile.describe().hasGaps()
                && !tile.describe().hasCorrections()) {
            for (int cell = 0; cell < values.count(); cell++) {
                require(
                        Double.isFinite(unrounded[cell]) && Double.isFinite(values.get(cell)),
                        "a value passes for a gap");
            }
        }
        if (tile.describe().grid().depth() > 0) {
            reader.decode(number, PartialReads.FORMATS, 0).read(window);
        }
        compare(reader, number, tile, window);
        compare(reader, number, tile, middleCell(tile.shape()));
    }

    /** Reads a region and its preview, each from a tile of which nothing else is decoded. */
    private static double[] readPartly(MrtfReader reader, long number, Region region) {
        PartialReads.preview(reader, number, region, 1 + (int) (region.start(0) % 3));
        return PartialReads.open(reader, number).values(region).toArray();
    }

    /** Factors are multiplied in an order that depends on the region, but all else must give the same values. */
    private static void compare(MrtfReader reader, long number, DecodedTile whole, Region region) {
        double[] expected = whole.values(region).toArray();
        if (whole.describe().levels().stream().anyMatch(level -> level.parts().size() > 1)) {
            readPartly(reader, number, region);
            return;
        }
        try {
            double[] actual = readPartly(reader, number, region);
            require(Arrays.equals(unsignedZeros(actual), unsignedZeros(expected)), "a region differs from the whole");
        } catch (CodecException e) {
            throw new AssertionError("a part of a sound tile is refused", e);
        }
    }

    /** A transform skips lines of zeros, and whether it does decides the sign of a zero. */
    private static double[] unsignedZeros(double[] values) {
        return Arrays.stream(values).map(value -> value + 0.0).toArray();
    }

    private static Region middleCell(Shape shape) {
        long[] ones = new long[shape.modes()];
        Arrays.fill(ones, 1);
        return Region.of(Arrays.stream(shape.sizes()).map(size -> size / 2).toArray(), Shape.of(ones));
    }

    /** The last few cells, where the indices are largest and the cells of the levels are short. */
    private static Region farCorner(Shape shape) {
        long[] sizes = shape.sizes();
        long room = WINDOW_CELLS;
        for (int mode = sizes.length - 1; mode >= 0; mode--) {
            sizes[mode] = Math.min(sizes[mode], Math.min(room, 7));
            room /= sizes[mode];
        }
        long[] start = new long[sizes.length];
        Arrays.setAll(start, mode -> shape.size(mode) - sizes[mode]);
        return Region.of(start, Shape.of(sizes));
    }

    private static void requireProper(CodecException refusal) {
        for (Throwable cause = refusal; cause != null; cause = cause.getCause()) {
            if (!(cause instanceof CodecException)) {
                throw new AssertionError("a refusal hides another failure", cause);
            }
        }
        require(refusal.getMessage().chars().noneMatch(Character::isISOControl), "a message is not one plain line");
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new AssertionError(otherwise);
        }
    }
}
