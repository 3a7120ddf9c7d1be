package org.mrtf.compressor.read;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Packing;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Header;

/** The slices and block lengths of a view, in the file's own modes, and the metadata that follow from them. */
public final class Selection {
    /** The most values that are read at a time; a tile that is a tensor may have any number. */
    public static final long LARGEST_CHUNK = 1 << 25;

    private final Header header;
    private final List<Slice> slices;
    private final int[] factors;
    private final List<SelectedAxis> axes = new ArrayList<>();
    /** The file's modes that the view shows. */
    private final List<Integer> kept = new ArrayList<>();

    private Selection(Header header, List<Slice> slices, int[] factors) {
        this.header = header;
        this.slices = slices;
        this.factors = factors;
        IntStream.range(0, slices.size())
                .filter(mode -> !slices.get(mode).dropped())
                .forEach(kept::add);
        List<Integer> visible = IntStream.range(0, header.info().logicalShape().modes())
                .filter(mode -> !header.contractedModes().contains(mode))
                .boxed()
                .toList();
        List<Integer> open = selectable();
        if (factors.length != 1 && factors.length != open.size() && factors.length != visible.size()) {
            throw new MrtfException(factors.length + " factors do not fit " + open.size()
                    + " modes; give --downsample or --preview one factor, or one for each mode");
        }
        List<Integer> listed = factors.length == open.size() ? open : visible;
        for (int mode = 0; mode < slices.size(); mode++) {
            Slice slice = slices.get(mode);
            int factor = open.contains(mode) ? factors[factors.length == 1 ? 0 : listed.indexOf(mode)] : 1;
            axes.add(new SelectedAxis(slice, (int) Math.min(factor, slice.count())));
        }
    }

    /** The modes that a user's slices and factors speak of: the kept ones, without the components of complex values. */
    private List<Integer> selectable() {
        return header.info().isComplex() ? kept.subList(0, kept.size() - 1) : kept;
    }

    /** Everything but the contracted modes. */
    public static Selection all(Header header) {
        Shape shape = header.info().shape();
        List<Slice> slices = new ArrayList<>();
        for (int mode = 0; mode < shape.modes(); mode++) {
            slices.add(
                    new Slice(0, 1, shape.size(mode), header.contractedModes().contains(mode)));
        }
        return new Selection(header, slices, new int[] {1});
    }

    public Selection select(String text) {
        List<Slice> next = Slice.parse(
                text,
                Shape.of(selectable().stream()
                        .mapToLong(mode -> slices.get(mode).count())
                        .toArray()));
        List<Slice> composed = new ArrayList<>(slices);
        for (int i = 0; i < next.size(); i++) {
            composed.set(kept.get(i), slices.get(kept.get(i)).then(next.get(i)));
        }
        return new Selection(header, composed, factors);
    }

    public Selection downsample(int[] lengths) {
        return new Selection(header, slices, lengths.clone());
    }

    public List<Integer> keptModes() {
        return kept;
    }

    /** What is taken from each mode that the file shows. */
    public List<ModeSelection> modes() {
        return IntStream.range(0, axes.size())
                .filter(mode -> !header.contractedModes().contains(mode))
                .mapToObj(mode ->
                        ModeSelection.of(axes.get(mode), header.info().shape().size(mode)))
                .toList();
    }

    public Shape shape() {
        long[] sizes = new long[kept.size()];
        for (int i = 0; i < sizes.length; i++) {
            sizes[i] = axes.get(kept.get(i)).size();
        }
        return Shape.of(sizes);
    }

    /** The axes of a region of the view, one for each mode of the file. */
    public List<SelectedAxis> axesOf(Region region) {
        region.requireInside(shape());
        List<SelectedAxis> ranges = new ArrayList<>(axes);
        for (int i = 0; i < kept.size(); i++) {
            ranges.set(kept.get(i), axes.get(kept.get(i)).range(region.start(i), region.end(i)));
        }
        return ranges;
    }

    /** A region of the file without its contracted modes. The selection must be {@link #all}. */
    public Region imageOf(Region region) {
        return Region.of(kept.stream().mapToLong(region::start).toArray(), imageOf(region.shape()));
    }

    /** The smallest region of the file that holds all of a region of the view. */
    public Region sourceOf(Region region) {
        List<SelectedAxis> ranges = axesOf(region);
        return Region.of(
                ranges.stream().mapToLong(SelectedAxis::lowest).toArray(),
                Shape.of(ranges.stream()
                        .mapToLong(axis -> axis.highest() - axis.lowest() + 1)
                        .toArray()));
    }

    /** What a box of the file becomes in the view. */
    public Shape imageOf(Shape box) {
        return Shape.of(kept.stream()
                .mapToLong(mode -> {
                    SelectedAxis axis = axes.get(mode);
                    long positions =
                            (box.size(mode) - 1) / Math.abs(axis.slice().step()) + 1;
                    return Math.min(axis.size(), (positions - 1) / axis.factor() + 1);
                })
                .toArray());
    }

    /** Whether blocks span slices that differ in their packing. No stored value can stand for the mean of such a block. */
    public boolean mixesPackings() {
        return packingOf(axes).mode().stream().anyMatch(mode -> axes.get(mode).factor() > 1);
    }

    /** The packing of the cells that some axes take, in the file's modes. */
    public Packing packingOf(List<SelectedAxis> ranges) {
        Packing whole = header.info().packing();
        int mode = whole.mode().orElse(-1);
        return mode < 0 ? whole : ranges.get(mode).packing(whole, mode);
    }

    /** The description of the stored values, or of the physical ones if it {@link #mixesPackings}. */
    public ArrayInfo info() {
        ArrayInfo stored = header.info();
        ArrayInfo info = ArrayInfo.of(shape(), stored.type())
                .withAxisNames(
                        stored.axisNames().isEmpty()
                                ? List.of()
                                : kept.stream().map(stored.axisNames()::get).toList())
                .withAttributes(ViewAttributes.of(stored, axes, kept))
                .withGapsOf(stored)
                .withComplex(stored.isComplex());
        if (mixesPackings()) {
            return physical(info);
        }
        Packing packing = packingOf(axes);
        int mode = packing.mode().orElse(-1);
        return info.withPacking(mode < 0 ? packing : axes.get(mode).packing(stored.packing(), kept.indexOf(mode)));
    }

    /** The description of an array's physical values in float64. */
    public static ArrayInfo physical(ArrayInfo info) {
        return ArrayInfo.of(info.shape(), ValueType.FLOAT64)
                .withComplex(info.isComplex())
                .withAxisNames(info.axisNames())
                .withAttributes(info.attributes());
    }
}
