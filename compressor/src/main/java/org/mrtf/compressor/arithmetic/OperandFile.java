package org.mrtf.compressor.arithmetic;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.codec.DecodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.MrtfReader;
import org.mrtf.codec.PartEncoding;
import org.mrtf.codec.TileDescription;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Target;
import org.mrtf.compressor.job.MemoryPlan;
import org.mrtf.compressor.job.OrderedTasks;
import org.mrtf.compressor.measure.Norm;
import org.mrtf.compressor.read.Selection;
import org.mrtf.compressor.read.TileCache;
import org.mrtf.compressor.read.TilePortion;
import org.mrtf.compressor.settings.Settings;
import org.mrtf.multires.MultiresTensor;

/** A file as a source of operands: one for each of its tiles, or for any box of another file of its shape. */
public final class OperandFile {
    private final MrtfFile file;
    private final TileCache tiles;
    private final Header header;
    private final Selection visible;

    public OperandFile(MrtfFile file, TileCache tiles) {
        this.file = file;
        this.tiles = tiles;
        this.header = tiles.header();
        this.visible = Selection.all(header);
    }

    public Header header() {
        return header;
    }

    MrtfReader reader() {
        return tiles.reader();
    }

    /** The size of the file. */
    public long bytes() {
        return reader().byteSize();
    }

    boolean hasGaps(long tile) {
        return reader().describe(tile).hasGaps();
    }

    int count() {
        return (int) header.tiling().count();
    }

    public void requireShapeOf(OperandFile other) {
        if (header.info().isComplex() != other.header.info().isComplex()) {
            throw new MrtfException(
                    "one operand is complex and the other real; save that as complex, and compress it again");
        }
        if (!visible.shape().equals(other.visible.shape())) {
            throw new MrtfException("the shapes " + visible.info().logicalShape() + " and "
                    + other.visible.info().logicalShape() + " differ; both operands need the same one");
        }
    }

    /** Refuses an operation that would be wrong if it took the components of complex values for real numbers. */
    public void requireReal(String operation) {
        if (header.info().isComplex()) {
            throw new MrtfException(
                    operation + " does not work on complex values; decompress the file, and work on the array");
        }
    }

    public Operand tile(long number) {
        DecodedTile tile = tiles.once(number, Integer.MAX_VALUE);
        return of(number, tile, Region.all(tile.shape()));
    }

    private Operand of(long number, DecodedTile tile, Region box) {
        Packing packing = header.info().packing().slice(header.tiling().region(number));
        Supplier<DenseTensor> values = () -> TilePortion.physical(tile, box, packing);
        boolean hasGaps = !tile.gaps().isEmpty();
        MultiresTensor whole = tile.tensor().orElse(null);
        // A scale for each slice cannot be applied to a coarse level, whose cells span several slices.
        if (whole == null || tile.describe().hasCorrections() || packing.mode().isPresent()) {
            return new Operand(box.shape(), null, 0, hasGaps, values);
        }
        MultiresTensor tensor = box.shape().equals(tile.shape()) ? whole : whole.slice(box);
        Operand stored = Operand.of(tensor, tile.exponent());
        Operand scaled = packing.scale(0) == 1 ? stored : stored.times(packing.scale(0));
        Operand physical =
                packing.offset(0) == 0 ? scaled : scaled.plus(ones(tensor).times(packing.offset(0)));
        return new Operand(box.shape(), physical.tensor(), physical.exponent(), hasGaps, values);
    }

    /** A tensor of ones with another's grid and format, all on its coarsest level. */
    private static Operand ones(MultiresTensor like) {
        return Operand.of(MultiresTensor.zero(like.grid(), like.format()).addConstant(1), 0);
    }

    /** This file's values under a tile of another file, as a tensor of the partner's format where that is cheap. */
    public Operand under(OperandFile other, long number, Operand partner) {
        Region box = other.header.tiling().region(number);
        Region seen = other.visible.imageOf(box);
        boolean sameModes = header.contractedModes().equals(other.header.contractedModes());
        long[] touched = header.tiling().tilesIn(visible.sourceOf(seen));
        if (sameModes && touched.length == 1) {
            Region own = header.tiling().region(touched[0]);
            return own.equals(box)
                    ? tile(touched[0])
                    : of(touched[0], tiles.get(touched[0], Integer.MAX_VALUE), box.relativeTo(own));
        }
        List<TileDescription> parts = Arrays.stream(touched)
                .mapToObj(tile -> file.describe((int) tile))
                .toList();
        Operand dense = throughDense(box.shape(), seen, parts);
        MultiresTensor like = partner.tensor();
        boolean cheap = parts.stream().noneMatch(part -> part.isDirect() || part.hasCorrections())
                && !Operand.hasManyNumbers(
                        parts.stream().mapToLong(TileDescription::numbers).sum(), box.shape());
        if (!dense.fitsDense()) {
            throw new MrtfException("the operands differ in their tiles, and one of " + box.shape()
                    + " is too large to convert; compress both with --tile "
                    + header.tiling().tileShape().toString().replace('x', ','));
        }
        return like != null && cheap ? dense.convertedTo(like.format()) : dense;
    }

    private Operand throughDense(Shape shape, Region seen, List<TileDescription> parts) {
        return new Operand(
                shape,
                null,
                0,
                parts.stream().anyMatch(TileDescription::hasGaps),
                () -> file.view().asFloat64().read(seen).toDense().reshape(shape));
    }

    public MultiresTensor whole() {
        requireReal("export, or taking the tensor,");
        List<TileDescription> parts = descriptions().toList();
        Shape shape = header.info().shape();
        Operand all = count() == 1 ? tile(0) : throughDense(shape, Region.all(visible.shape()), parts);
        if (all.hasGaps()) {
            throw new MrtfException("the file has gaps, which a tensor cannot hold; decompress it, or fill them first");
        }
        if (all.tensor() == null) {
            if (!all.fitsDense()) {
                throw new MrtfException("the file is not one tensor, and shape " + shape
                        + " is too large to make it one; work on a region, or compress it as one --tile");
            }
            all = all.convertedTo(exactFormat(parts, shape));
        }
        MultiresTensor tensor = Objects.requireNonNull(all.tensor());
        if (all.exponent() == 0) {
            return tensor;
        }
        if (!Double.isFinite(all.norm().value())) {
            throw new MrtfException("the norm of the file is too large for float64; scale it down first");
        }
        return tensor.scale(Math.scalb(1.0, all.exponent() / 2))
                .scale(Math.scalb(1.0, all.exponent() - all.exponent() / 2));
    }

    /** The file's own format, if it has one that is known to reach any tolerance. */
    private BaseFormat exactFormat(List<TileDescription> parts, Shape shape) {
        return parts.stream()
                .flatMap(part -> part.format().stream())
                .map(tiles.formats()::get)
                .filter(format -> format.optimality() != BaseFormat.Optimality.HEURISTIC)
                .findFirst()
                .orElseGet(() -> new Settings(Target.rank(1))
                        .withFormats(tiles.formats())
                        .candidates(shape)
                        .get(0));
    }

    /** What each tile's message says, in order. */
    Stream<TileDescription> descriptions() {
        return IntStream.range(0, count()).mapToObj(file::describe);
    }

    public double norm() {
        Norm[] sum = {Norm.ZERO};
        OrderedTasks.run(
                count(),
                MemoryPlan.tilesAtOnce(header),
                tile -> tile(tile).norm(),
                norm -> sum[0] = sum[0].hypot(norm));
        return sum[0].value();
    }

    public double dot(OperandFile other) {
        requireReal("dot");
        other.requireReal("dot");
        requireShapeOf(other);
        double[] sum = {0};
        OrderedTasks.run(
                count(),
                MemoryPlan.tilesAtOnce(header),
                tile -> {
                    Operand ours = tile(tile);
                    return ours.inner(other.under(this, tile, ours.denseOnly()));
                },
                product -> sum[0] += product);
        return sum[0];
    }

    /** Whether a tile has quantised parts or is direct, which shows that its owner wants a small file. */
    public boolean isCoded(int tile) {
        TileDescription description = file.describe(tile);
        return description.isDirect()
                || description.levels().stream()
                        .flatMap(level -> level.parts().stream())
                        .anyMatch(part -> part.encoding() == PartEncoding.QUANTIZED);
    }

    public BaseFormats formats() {
        return tiles.formats();
    }
}
