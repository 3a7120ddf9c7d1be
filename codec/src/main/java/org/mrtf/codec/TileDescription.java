package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.container.BlockCodingFields;
import org.mrtf.codec.container.CosineModes;
import org.mrtf.codec.container.Feature;
import org.mrtf.codec.container.FileText;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.LimitCheck;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.CodedCells;
import org.mrtf.codec.corrections.DenseCorrections;
import org.mrtf.codec.direct.DirectValues;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.multires.Grid;
import org.mrtf.spec.proto.Schema;

/**
 * What a tile's message says, checked against the tile's shape and the limits. Nothing is decoded. A tile of a
 * {@link WeightedSum} is described as the float64 tile that its terms add up to, with the bytes of them all.
 */
public final class TileDescription {
    /** Enough to take a tensor of ordinary magnitude anywhere in the range of float64. */
    private static final int MAX_EXPONENT = 2200;

    private final Schema.Tile message;
    private final long byteSize;
    private final Grid grid;
    private final @Nullable Clamp clamp;
    private final List<LevelDescription> levels;
    private final @Nullable SumDescription sum;

    /** The tile inside a mapped one. */
    private final @Nullable TileDescription inner;

    TileDescription(Schema.Tile message, Shape shape, ValueType type, long byteSize, Limits limits) {
        Feature.requireKnown(message.getRequiredFeaturesList());
        this.clamp = Clamp.of(message, type).orElse(null);
        this.message = message;
        this.byteSize = byteSize;
        this.inner = Feature.MAPPED.isIn(message.getRequiredFeaturesList()) ? inner(message, shape, limits) : null;
        if (!message.hasTensor() && !message.hasDirect() && inner == null) {
            throw CodecException.corrupt("it is neither a tensor nor direct");
        }
        if (message.hasDirect() || hasCorrections() || hasGaps() || hasUnmaskedGaps()) {
            limits.check(Limit.VALUES, shape.count(), "cells for a tile");
        }
        if (message.hasDirect() && message.hasCorrections()) {
            throw CodecException.corrupt("a direct tile has corrections");
        }
        if (message.hasDirect()) {
            DirectValues.check(message.getDirect(), shape, type);
        }
        if (message.hasCorrections()) {
            DenseCorrections.check(message.getCorrections(), shape);
        }
        if (hasGaps() || message.hasReplacements()) {
            CodedCells.check(message.getReplacements(), shape);
            CodedCells.check(message.getGaps(), shape);
        }
        if (hasUnmaskedGaps()) {
            CodedCells.check(message.getUnmaskedGaps(), shape);
        }
        grid = inner != null
                ? inner.grid
                : message.hasTensor()
                        ? CosineModes.applyTo(grid(message.getTensor(), shape, limits), message)
                        : Grid.plain(shape);
        List<LevelDescription> parsed = new ArrayList<>();
        for (Schema.Level level : message.getTensor().getLevelsList()) {
            parsed.add(new LevelDescription(level, grid.shape(parsed.size()), limits));
        }
        levels = inner != null ? inner.levels : List.copyOf(parsed);
        sum = null;
    }

    private TileDescription(SumDescription sum) {
        this.sum = sum;
        message = sum.message();
        byteSize = sum.total(TileDescription::byteSize);
        grid = sum.grid();
        clamp = null;
        inner = null;
        levels = sum.levels();
    }

    static TileDescription ofSum(WeightedSum sum, Region region, List<TileDescription> terms, LimitCheck limits) {
        TileDescription tile = new TileDescription(new SumDescription(sum, region, terms));
        if (tile.isDirect()) {
            limits.check(Limit.VALUES, region.shape().count(), "cells for a tile");
        }
        tile.levels.stream()
                .flatMapToLong(LevelDescription::decodedEntries)
                .forEach(entries -> limits.check(Limit.VALUES, entries, "entries for a part of a sum"));
        return tile;
    }

    @Nullable
    SumDescription sum() {
        return sum;
    }

    /** The tiles that the file stores for this one: itself, or in a sum those of its terms. */
    public List<TileDescription> stored() {
        return sum == null
                ? List.of(this)
                : sum.terms().stream()
                        .flatMap(term -> term.tile().stored().stream())
                        .toList();
    }

    double largestDirectValue(ValueType type) {
        return DirectValues.largest(message.getDirect(), type);
    }

    private static TileDescription inner(Schema.Tile message, Shape shape, Limits limits) {
        Schema.Mapped mapped = message.getMapped();
        if (message.hasTensor()
                || message.hasDirect()
                || message.hasCorrections()
                || Feature.MAPPED.isIn(mapped.getInner().getRequiredFeaturesList())) {
            throw CodecException.corrupt("a mapped tile has values or corrections of its own, or a second map");
        }
        ValueMap.check(mapped, shape);
        return new TileDescription(
                BlockCodingFields.ifNamed(mapped.getInner()),
                shape,
                HeaderMessage.type(mapped.getInnerType(), mapped.getInnerTypeValue()),
                0,
                limits);
    }

    /** The message that has the tensor or the direct values. */
    private Schema.Tile body() {
        return inner != null ? inner.message : message;
    }

    private static Grid grid(Schema.Tensor tensor, Shape shape, Limits limits) {
        if (!isFormatId(tensor.getFormat())) {
            throw CodecException.corrupt(FileText.quote(tensor.getFormat()) + " is not the id of a base format");
        }
        if (tensor.getLevelsCount() == 0) {
            throw CodecException.corrupt("a tensor has no levels");
        }
        limits.check(Limit.DEPTH, tensor.getLevelsCount() - 1L, "levels below the finest");
        if (Math.abs((long) tensor.getExponent()) > MAX_EXPONENT) {
            throw CodecException.corrupt("a tensor has the exponent " + tensor.getExponent());
        }
        if (tensor.getBatchCount() != 0 && tensor.getBatchCount() != shape.modes()) {
            throw CodecException.corrupt("a tensor does not have a batch size for each mode");
        }
        int[] batch = new int[shape.modes()];
        for (int mode = 0; mode < batch.length; mode++) {
            batch[mode] = tensor.getBatchCount() == 0 ? 1 : tensor.getBatch(mode);
            if (batch[mode] < 1) {
                throw CodecException.corrupt("a batch size is " + Integer.toUnsignedString(batch[mode]));
            }
        }
        return Grid.of(shape, tensor.getLevelsCount() - 1, batch);
    }

    private static boolean isFormatId(String id) {
        boolean valid = !id.isEmpty() && id.length() <= 64;
        for (int i = 0; valid && i < id.length(); i++) {
            char c = id.charAt(i);
            valid = (c >= 'a' && c <= 'z') || (i > 0 && ((c >= '0' && c <= '9') || c == '.' || c == '-'));
        }
        return valid;
    }

    /** The lengths of the pieces of the data frame, in their order there. They are unsigned. */
    List<Long> dataLengths() {
        List<Long> lengths = new ArrayList<>();
        if (inner != null) {
            lengths.add(TileData.total(inner.dataLengths()));
            lengths.add(signBytes());
        } else if (isDirect()) {
            lengths.add(directBytes());
        } else {
            levels.forEach(level -> level.parts().forEach(part -> lengths.add(part.byteSize())));
        }
        lengths.add(stepBytes());
        lengths.add(replacementBytes());
        lengths.add(gapBytes());
        return lengths;
    }

    /** Whether the tile holds the source's own values, not a tensor. */
    public boolean isDirect() {
        return body().hasDirect();
    }

    /**
     * Whether the values are a map of those of an inner tile, as under a relative bound, kept zeros or a target for each
     * slice. The format, the levels and their numbers are then those of the inner tile.
     */
    public boolean isMapped() {
        return inner != null;
    }

    Optional<TileDescription> inner() {
        return Optional.ofNullable(inner);
    }

    /** Whether the tile is direct and its values are not coded. */
    public boolean isVerbatim() {
        return isDirect() && !body().getDirect().hasCoded();
    }

    /** The id of the base format; none for a direct tile. */
    public Optional<String> format() {
        return isDirect() ? Optional.empty() : Optional.of(body().getTensor().getFormat());
    }

    /** The grid, which has depth 0 for a direct tile. */
    public Grid grid() {
        return grid;
    }

    /** The levels, coarse to fine; none for a direct tile. */
    public List<LevelDescription> levels() {
        return levels;
    }

    /** The power of two by which the sum of the levels is multiplied. */
    public int exponent() {
        return body().getTensor().getExponent();
    }

    /** The {@link org.mrtf.multires.MultiresTensor#stability} figure, if the writer stored it. */
    public OptionalDouble stability() {
        return body().getTensor().hasStability()
                ? OptionalDouble.of(body().getTensor().getStability())
                : OptionalDouble.empty();
    }

    /** The entries of the parts, or the cells of a direct tile. */
    public long numbers() {
        long numbers = isDirect() ? grid.shape().count() : 0;
        for (LevelDescription level : levels) {
            numbers += level.numbers();
        }
        return numbers;
    }

    public boolean hasGaps() {
        return message.hasGaps();
    }

    boolean hasUnmaskedGaps() {
        return message.hasUnmaskedGaps() && Feature.MASK.isIn(message.getRequiredFeaturesList());
    }

    /** Whether values are brought into a range after they are rounded to the source's type. */
    public boolean hasClamp() {
        return clamp != null;
    }

    /** The range of that clamp. */
    public Optional<ValidRange> clampRange() {
        return Optional.ofNullable(clamp).map(Clamp::range);
    }

    @Nullable
    Clamp clamp() {
        return clamp;
    }

    /** The first edition of the format that can hold this tile. */
    public int edition() {
        return Feature.editionOf(features());
    }

    Schema.Tile message() {
        return message;
    }

    List<String> features() {
        return message.getRequiredFeaturesList();
    }

    /** Whether there are corrections, as steps or as exact replacements, or a map. The values are then more than a tensor. */
    public boolean hasCorrections() {
        return message.hasCorrections() || message.hasReplacements() || isMapped();
    }

    /** The bytes of the whole tile in a file. */
    public long byteSize() {
        return byteSize;
    }

    /** The bytes of a direct tile's values. */
    public long directBytes() {
        if (sum != null && isDirect()) {
            return sum.total(term -> term.directBytes()
                    + term.levels.stream().mapToLong(LevelDescription::byteSize).sum());
        }
        return TileData.total(DirectValues.lengths(body().getDirect()));
    }

    public long correctionBytes() {
        return sum != null
                ? sum.total(TileDescription::correctionBytes)
                : stepBytes() + replacementBytes() + (inner == null ? 0 : inner.correctionBytes());
    }

    /** The bytes that tell which cells of a mapped tile are zero or negative. */
    public long zeroAndSignBytes() {
        return inner == null ? 0 : inner.gapBytes() + signBytes();
    }

    private long signBytes() {
        return TileData.total(CodedCells.lengths(message.getMapped().getNegative()));
    }

    private long stepBytes() {
        return TileData.total(message.getCorrections().getSteps().getLengthsList());
    }

    private long replacementBytes() {
        return TileData.total(CodedCells.lengths(message.getReplacements()));
    }

    public long gapBytes() {
        if (sum != null) {
            return sum.total(TileDescription::gapBytes);
        }
        List<Long> lengths = CodedCells.lengths(message.getGaps());
        if (hasUnmaskedGaps()) {
            lengths.addAll(CodedCells.lengths(message.getUnmaskedGaps()));
        }
        return TileData.total(lengths);
    }
}
