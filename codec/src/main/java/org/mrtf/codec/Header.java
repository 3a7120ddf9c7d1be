package org.mrtf.codec;

import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.codec.container.Feature;
import org.mrtf.codec.container.HeaderMessage;

/** What a file says before its tiles. It is immutable. */
public final class Header {
    private final ArrayInfo info;
    private final Tiling tiling;
    private final List<Integer> contractedModes;
    private final @Nullable StatedTarget target;
    private final @Nullable WeightedSum sum;
    private final int editionLimit;

    private Header(
            ArrayInfo info,
            Tiling tiling,
            List<Integer> contractedModes,
            @Nullable StatedTarget target,
            int editionLimit,
            @Nullable WeightedSum sum) {
        if (info.isComplex() && tiling.tileShape().size(info.shape().modes() - 1) < 2) {
            throw new IllegalArgumentException("tiles must not part the components of complex values");
        }
        this.sum = sum;
        this.info = info;
        this.tiling = tiling;
        this.contractedModes = contractedModes;
        this.target = target;
        this.editionLimit = editionLimit;
    }

    /** The header of an array in one tile. A scalar is stored with shape 1 and that mode contracted. */
    public static Header of(ArrayInfo info) {
        if (info.shape().modes() == 0) {
            throw new IllegalArgumentException("a file has at least one mode; store a scalar as one contracted mode");
        }
        return new Header(info, Tiling.whole(info.shape()), List.of(), null, Edition.LATEST, null);
    }

    /** The array, with its contracted modes still in its shape. */
    public ArrayInfo info() {
        return info;
    }

    public Tiling tiling() {
        return tiling;
    }

    /** The modes of size 1 that are dropped when the array is handed to a user, in rising order. */
    public List<Integer> contractedModes() {
        return contractedModes;
    }

    public Optional<StatedTarget> target() {
        return Optional.ofNullable(target);
    }

    /** The arrays that this one is a weighted sum of, if the file stores their tiles in place of its own. */
    public Optional<WeightedSum> sum() {
        return Optional.ofNullable(sum);
    }

    /** How many stored tiles make one tile of the array. */
    int storedPerTile() {
        return WeightedSum.<Integer>assemble(
                this,
                term -> 1,
                (inner, counts) -> counts.stream().mapToInt(count -> count).sum());
    }

    /** The first edition of the format that can hold this header. A file's {@link TileDescription tiles} may need a later one. */
    public int edition() {
        return Feature.editionOf(HeaderMessage.of(this).getRequiredFeaturesList());
    }

    public Header withTileShape(Shape tileShape) {
        return new Header(info, Tiling.of(info.shape(), tileShape), contractedModes, target, editionLimit, sum);
    }

    public Header withContractedModes(List<Integer> modes) {
        for (int mode : modes) {
            if (mode < 0 || mode >= info.shape().modes() || info.shape().size(mode) != 1) {
                throw new IllegalArgumentException("contracted mode " + mode + " is not a mode of size 1");
            }
        }
        return new Header(info, tiling, List.copyOf(new TreeSet<>(modes)), target, editionLimit, sum);
    }

    /** This float64 array as a sum of arrays of its shape and tiling. */
    public Header withSum(WeightedSum terms) {
        if (info.type() != ValueType.FLOAT64) {
            throw new IllegalArgumentException("a sum must be float64, not " + info.type());
        }
        return new Header(info, tiling, contractedModes, target, editionLimit, terms);
    }

    public Header withTarget(StatedTarget stated) {
        return new Header(info, tiling, contractedModes, stated, editionLimit, sum);
    }

    /** The latest edition that a writer may use for this file. It is not stored. */
    public int editionLimit() {
        return editionLimit;
    }

    /**
     * This header for a file that may use no later {@link Edition}. A writer then refuses a tile that needs one.
     *
     * @throws MrtfException if the array needs one, as it does with a valid range or a mask
     */
    public Header withEditionLimit(int edition) {
        Feature.requireEdition(
                HeaderMessage.of(this).getRequiredFeaturesList(), Edition.checked(edition), "the array's feature");
        return new Header(info, tiling, contractedModes, target, edition, sum);
    }
}
