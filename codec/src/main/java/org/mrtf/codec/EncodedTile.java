package org.mrtf.codec;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.codec.blocks.KnownValues;
import org.mrtf.codec.container.BlockCodingFields;
import org.mrtf.codec.container.CosineModes;
import org.mrtf.codec.container.Feature;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.container.Segments;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.CodedCells;
import org.mrtf.codec.corrections.Corrector;
import org.mrtf.codec.corrections.DenseCorrections;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.corrections.GapCells;
import org.mrtf.codec.direct.DirectEncoder;
import org.mrtf.codec.direct.DirectValues;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Schema;

/**
 * A tile as it is stored: a multiresolution tensor or the source's own values, with its gaps and corrections. It is an
 * immutable value that depends on no file, so any thread or machine may build one. Values are stored values, not
 * physical ones.
 */
public final class EncodedTile {
    private final ValueType type;
    private final Schema.Tile message;
    private final TileData data;
    private final Limits limits;
    private final TileDescription description;

    /** The frames of a tile that was read. A copy keeps them, with whatever a later edition of the format has added. */
    private final @Nullable ByteString stored;

    private final KnownValues known;

    /** The terms of a tile of a {@link WeightedSum}, which has no message or data of its own. */
    private final List<EncodedTile> terms;

    private EncodedTile(
            ValueType type,
            Schema.Tile message,
            TileData data,
            Limits limits,
            TileDescription description,
            @Nullable ByteString stored,
            KnownValues known) {
        if (description.sum() != null) {
            throw new IllegalStateException("a tile of a sum cannot be copied without its terms");
        }
        this.known = known;
        this.type = type;
        this.message = message;
        this.data = data;
        this.limits = limits;
        this.description = description;
        this.stored = stored;
        this.terms = List.of();
    }

    private EncodedTile(TileDescription description, List<EncodedTile> terms, Limits limits) {
        this.type = ValueType.FLOAT64;
        this.message = Schema.Tile.getDefaultInstance();
        this.data = TileData.ofBody(List.of());
        this.limits = limits;
        this.description = description;
        this.stored = null;
        this.known = KnownValues.NONE;
        this.terms = List.copyOf(terms);
    }

    static EncodedTile ofSum(WeightedSum sum, Region region, List<EncodedTile> terms, Limits limits) {
        List<TileDescription> described =
                terms.stream().map(EncodedTile::describe).toList();
        return new EncodedTile(TileDescription.ofSum(sum, region, described, limits::check), terms, limits);
    }

    /** The tiles that a file stores for this one: itself, or in a sum those of its terms. */
    List<EncodedTile> storedTiles() {
        return terms.isEmpty()
                ? List.of(this)
                : terms.stream().flatMap(term -> term.storedTiles().stream()).toList();
    }

    /** This tile in a form that needs no header: a sum, whose weights stand there, is added up. */
    EncodedTile selfContained() {
        if (terms.isEmpty()) {
            return this;
        }
        DecodedTile sum = decode(BaseFormats.installed());
        return sum.tensor()
                .map(tensor -> ofTensor(tensor, PartEncoding.F64, type)
                        .withExponent(sum.exponent())
                        .withGaps(sum.gaps()))
                .orElseGet(() -> direct(sum.read(Region.all(shape())), sum.gaps(), 0));
    }

    private static EncodedTile of(Shape shape, ValueType type, Schema.Tile.Builder builder, TileData data) {
        BlockCodingFields.complete(builder, data);
        Schema.Tile message = builder.build();
        long size = Framing.frameSize(message.getSerializedSize())
                + (data.size() == 0 ? 0 : Framing.frameSize(data.size()));
        Limits limits = Limits.highest();
        limits.check(Limit.TILE_BYTES, size, "bytes for a tile");
        return new EncodedTile(
                type,
                message,
                data,
                limits,
                new TileDescription(message, shape, type, size, limits),
                null,
                KnownValues.NONE);
    }

    /** A tile whose tensor or integers are still this one's. */
    private EncodedTile with(Schema.Tile.Builder builder, TileData changed) {
        return of(shape(), type, builder, changed).withKnown(known);
    }

    /** This tile with what MRTF's own compressor knows its pieces to decode to, in place of any such values. */
    @SuppressWarnings("exports") // It is not for others to rely on.
    public EncodedTile withKnown(KnownValues values) {
        return terms.isEmpty() ? new EncodedTile(type, message, data, limits, description, stored, values) : this;
    }

    /** A tensor with f64 or f32 parts, whose values are rounded to the given type when they are read. */
    public static EncodedTile ofTensor(MultiresTensor tensor, PartEncoding encoding, ValueType type) {
        if (encoding == PartEncoding.QUANTIZED) {
            throw new IllegalArgumentException("quantised parts need a plan; the compressor makes them");
        }
        List<List<EncodedPart>> levels = tensor.levels().stream()
                .map(level -> level.map(BaseTensor::parts).orElse(List.of()).stream()
                        .map(encoding == PartEncoding.F64 ? EncodedPart::f64 : EncodedPart::f32)
                        .toList())
                .toList();
        return ofParts(tensor.grid(), tensor.format().id(), levels, type);
    }

    /** A tensor from the parts of each level, coarse to fine. An empty level has none. */
    public static EncodedTile ofParts(Grid grid, String format, List<List<EncodedPart>> levels, ValueType type) {
        if (levels.size() != grid.depth() + 1) {
            throw new IllegalArgumentException(levels.size() + " levels do not fit depth " + grid.depth());
        }
        Schema.Tensor.Builder tensor = Schema.Tensor.newBuilder().setFormat(format);
        if (grid.depth() > 0) {
            Arrays.stream(grid.batches()).forEach(tensor::addBatch);
        }
        List<ByteString> pieces = new ArrayList<>();
        for (List<EncodedPart> parts : levels) {
            Schema.Level.Builder level = Schema.Level.newBuilder();
            Shape shape = grid.shape(tensor.getLevelsCount());
            String previous = "";
            for (EncodedPart part : parts) {
                PartDescription described = part.describe();
                // A file takes the sizes of these axes from the grid, so a misfit would be misread.
                for (int axis = 0; axis < described.roles().size(); axis++) {
                    int mode = described.roles().get(axis);
                    if (mode >= shape.modes()
                            || (mode >= 0
                                    && shape.size(mode) != described.shape().size(axis))) {
                        throw new IllegalArgumentException("part " + described.name() + " of shape " + described.shape()
                                + " does not fit mode " + mode + " of a level of shape " + shape);
                    }
                }
                level.addParts(part.message(previous));
                pieces.add(part.data());
                previous = described.name();
            }
            tensor.addLevels(level);
        }
        return of(grid.shape(), type, CosineModes.tile(tensor, grid), TileData.ofBody(pieces));
    }

    /** A direct tile that holds a copy of the values as they are. */
    public static EncodedTile verbatim(TypedArray values) {
        return ofDirect(DirectValues.verbatim(values), values.shape(), values.type());
    }

    /**
     * The smallest direct tile that this writer can make, with its gaps. It needs no base format, and a constant one takes
     * a few bytes.
     *
     * @param maxError how far a cell may come back from where it was; with 0, every bit comes back
     */
    public static EncodedTile direct(TypedArray values, Gaps gaps, double maxError) {
        return direct(values, gaps, maxError, Coding.RANGE_CODER);
    }

    /** A direct tile in the coding that MRTF's own compressor chooses.  */
    @SuppressWarnings("exports") // It is not for others to rely on.
    public static EncodedTile direct(TypedArray values, Gaps gaps, double maxError, Coding coding) {
        requireBound(maxError);
        DirectEncoder.Assembler assembler = (direct, clamp, replacements, decoded) -> {
            EncodedTile tile = ofDirect(direct, values.shape(), values.type())
                    .withGapsCodedAround(gaps)
                    .withKnown(new KnownValues(null, coding == Coding.RANGE_CODER ? null : decoded));
            return (clamp == null ? tile : tile.withClamp(clamp.range())).withReplacements(replacements);
        };
        return new DirectEncoder(values, gaps.located(values.type()), maxError, coding, assembler).encode();
    }

    private static EncodedTile ofDirect(DirectValues direct, Shape shape, ValueType type) {
        return of(
                shape,
                type,
                Schema.Tile.newBuilder().setDirect(direct.message()),
                TileData.ofBody(List.of(direct.data())));
    }

    /**
     * A tile that MRTF's own compressor has mapped, with its gaps.
     *
     * @param replaced the cells that get the original's bits
     */
    @SuppressWarnings("exports") // How values are mapped is not for others to rely on.
    public static EncodedTile mapped(EncodedTile inner, ValueMap map, TypedArray original, Gaps gaps, BitSet replaced) {
        Schema.Mapped.Builder mapped = Schema.Mapped.newBuilder()
                .setInner(inner.message.toBuilder().clearSegmentLengths().clearSegmentChecksums())
                .setInnerType(HeaderMessage.of(inner.type));
        TileData data = TileData.ofBody(List.of(inner.data.joined(), map.encode(mapped)));
        Schema.Tile.Builder message = Schema.Tile.newBuilder()
                .addRequiredFeatures(Feature.MAPPED.id())
                .setMapped(mapped);
        return of(inner.shape(), original.type(), message, data)
                .withKnown(inner.known)
                .withGapsCodedAround(gaps)
                .withReplacements(ExactCells.of(replaced, original::bits));
    }

    private static void requireBound(double maxError) {
        if (!(maxError >= 0)) {
            throw new IllegalArgumentException(maxError + " is not a bound on the error");
        }
    }

    /** A tile from what {@link #toBytes} gave. The array must not change while the tile is in use. */
    public static EncodedTile fromBytes(byte[] bytes, Shape shape, ValueType type) {
        return read(Framing.wrap(ByteBuffer.wrap(bytes)), shape, type, Limits.defaults());
    }

    static TileDescription describe(
            Framing.Source source, long start, long end, Shape shape, ValueType type, Limits limits) {
        Framing.Frame first = Framing.read(source, start, end, limits::check, Limit.MESSAGE_BYTES, "its message");
        TileDescription description = new TileDescription(parse(first), shape, type, end - start, limits);
        TileData.requireRoom(description.dataLengths(), end - first.end());
        return description;
    }

    static EncodedTile read(ByteString frames, Shape shape, ValueType type, Limits limits) {
        Framing.Source source = (position, length) -> frames.substring((int) position, (int) position + length);
        long end = frames.size();
        Framing.Frame first = Framing.read(source, 0, end, limits::check, Limit.MESSAGE_BYTES, "its message");
        Schema.Tile message = parse(first);
        TileDescription description = new TileDescription(message, shape, type, end, limits);
        Framing.Frame second = first.end() == end
                ? new Framing.Frame(ByteString.EMPTY, end)
                : Framing.read(source, first.end(), end, limits::check, Limit.TILE_BYTES, "its data frame");
        if (second.end() != end) {
            throw CodecException.corrupt("bytes follow its data frame");
        }
        if (Segments.areIn(message)) {
            if (first.end() == end) {
                throw CodecException.corrupt("it has segments but no data frame");
            }
            Segments.check(message, second.body());
        }
        TileData data = TileData.split(Payload.of(second.body()), description.dataLengths());
        return new EncodedTile(type, message, data, limits, description, frames, KnownValues.NONE);
    }

    /** The decoder of a tile in a file. If the data have segments, it reads only those that it is asked for. */
    static TileDecoder open(Framing.Source source, long start, long end, Shape shape, ValueType type, Limits limits) {
        if (end - start >= Segments.SMALLEST_DATA) {
            Framing.Frame first = Framing.read(source, start, end, limits::check, Limit.MESSAGE_BYTES, "its message");
            Schema.Tile message = parse(first);
            if (Segments.areIn(message)) {
                TileDescription description = new TileDescription(message, shape, type, end - start, limits);
                TileData data =
                        TileData.split(Segments.open(message, source, first.end(), end), description.dataLengths());
                return new TileDecoder(message, description, data, KnownValues.NONE, type, limits);
            }
        }
        return read(source.read(start, (int) (end - start)), shape, type, limits)
                .decoder();
    }

    private static Schema.Tile parse(Framing.Frame frame) {
        return BlockCodingFields.ifNamed(frame.parse(Schema.Tile.parser(), "its message"));
    }

    /** This tensor, multiplied by 2^exponent in place of any earlier power. Set it before any corrections. */
    public EncodedTile withExponent(int exponent) {
        if (description.hasCorrections()) {
            throw new IllegalStateException("the tile's corrections were found for its present exponent");
        }
        return withTensor(tensorMessage().setExponent(exponent));
    }

    /** This tensor with its {@link MultiresTensor#stability} figure, for {@link TileDescription#stability}. */
    public EncodedTile withStability(double stability) {
        return withTensor(tensorMessage().setStability((float) stability));
    }

    /**
     * This tile with its values brought into a range once they are rounded to the source's type. Values before rounding
     * stay as they are, and so do gaps and replaced cells. It takes the place of any earlier clamp.
     */
    public EncodedTile withClamp(ValidRange range) {
        Schema.Tile.Builder tile = message.toBuilder().setClamp(HeaderMessage.of(range));
        return with(description.hasClamp() ? tile : tile.addRequiredFeatures(Feature.CLAMP.id()), data);
    }

    /** This tile with gaps, which were found in values of its shape and type. It must have no gaps or corrections yet. */
    public EncodedTile withGaps(Gaps gaps) {
        if (gaps.isEmpty()) {
            return this;
        }
        requireBare();
        return withGapsCodedAround(gaps);
    }

    private EncodedTile withGapsCodedAround(Gaps gaps) {
        if (gaps.isEmpty()) {
            return this;
        }
        if (gaps.exact().cells().length() > shape().count()) {
            throw new IllegalArgumentException("the gaps are not those of a tile of shape " + shape());
        }
        CodedCells patch = CodedCells.encode(gaps.exact(), shape(), type);
        Schema.Tile.Builder tile = message.toBuilder().setGaps(patch.message());
        ByteString bytes = patch.data();
        if (!gaps.unmasked().isEmpty()) {
            CodedCells unmasked = CodedCells.encode(gaps.unmasked(), shape(), type);
            tile.addRequiredFeatures(Feature.MASK.id()).setUnmaskedGaps(unmasked.message());
            bytes = bytes.concat(unmasked.data());
        }
        return with(tile, data.withGaps(bytes));
    }

    /**
     * This tensor with its gaps, and with corrections that hold every other cell within a bound, in the source's type and
     * for any reader. A cell that is no gap but would be rounded to a fill value is corrected too; with an infinite bound,
     * only such cells are. If the gaps were found with a valid range, the tile is clamped to it where a cell would leave
     * it. The tile must have no gaps or corrections yet.
     */
    public EncodedTile withCorrections(TypedArray original, Gaps gaps, double maxError, BaseFormats formats) {
        return withCorrections(original, gaps, maxError, formats, Coding.RANGE_CODER);
    }

    /** This tensor with corrections in the coding that MRTF's own compressor chooses. */
    @SuppressWarnings("exports") // It is not for others to rely on.
    public EncodedTile withCorrections(
            TypedArray original, Gaps gaps, double maxError, BaseFormats formats, Coding coding) {
        requireBound(maxError);
        requireBare();
        if (description.isDirect() || !original.shape().equals(shape()) || original.type() != type) {
            throw new IllegalArgumentException("corrections need a tensor and an original of its shape and type");
        }
        GapCells located = gaps.located(type);
        Clamp clamp = description.hasClamp()
                ? description.clamp()
                : located.clamp(type).orElse(null);
        Corrector found = Corrector.run(decode(formats), clamp, original, located, maxError);
        EncodedTile tile = found.neededClamp()
                .map(needed -> withClamp(needed.range()))
                .orElse(this)
                .withGaps(gaps);
        return found.denseCorrections(coding)
                .map(tile::withDenseCorrections)
                .orElse(tile)
                .withReplacements(found.replacements());
    }

    private EncodedTile withDenseCorrections(DenseCorrections.Coded coded) {
        return with(message.toBuilder().setCorrections(coded.message()), data.withCorrections(coded.data()))
                .withKnown(known.tensor() == null ? known : new KnownValues(known.tensor(), coded.counts()));
    }

    private EncodedTile withReplacements(ExactCells replacements) {
        if (replacements.isEmpty()) {
            return this;
        }
        CodedCells patch = CodedCells.encode(replacements, shape(), type);
        return with(message.toBuilder().setReplacements(patch.message()), data.withReplacements(patch.data()));
    }

    /** Coded integers skip the gaps that they were made with, so gaps cannot be added to them afterwards. */
    private void requireBare() {
        if (description.hasGaps()
                || description.hasCorrections()
                || (description.isDirect() && !description.isVerbatim())) {
            throw new IllegalStateException("the tile is coded, or has gaps or corrections already");
        }
    }

    private Schema.Tensor.Builder tensorMessage() {
        if (!message.hasTensor()) {
            throw new IllegalStateException("a direct or mapped tile has no tensor of its own");
        }
        return message.getTensor().toBuilder();
    }

    private EncodedTile withTensor(Schema.Tensor.Builder tensor) {
        return with(message.toBuilder().setTensor(tensor), data);
    }

    public Shape shape() {
        return description.grid().shape();
    }

    public ValueType type() {
        return type;
    }

    /** The bytes that the tile takes in a file. */
    public long byteSize() {
        return description.byteSize();
    }

    public TileDescription describe() {
        return description;
    }

    /** The tile as it stands in a file, checksums included. The terms of a {@link WeightedSum} are added up first. */
    public byte[] toBytes() {
        return selfContained().frames().toByteArray();
    }

    ByteString frames() {
        if (stored != null) {
            return stored;
        }
        ByteString first = Framing.frame(message.toByteString());
        return data.size() == 0 ? first : first.concat(Framing.frame(data.joined()));
    }

    /** Decodes the parts, gaps and corrections. A tensor is not expanded. */
    public DecodedTile decode(BaseFormats formats) {
        return decode(formats, Integer.MAX_VALUE);
    }

    /**
     * Decodes the levels up to the given one. If that leaves some out, the corrections are left out too; gaps stay. A
     * direct tile counts as one level.
     */
    public DecodedTile decode(BaseFormats formats, int upToLevel) {
        return terms.isEmpty()
                ? decoder().decode(formats, upToLevel)
                : new SumDecoder(description, terms, limits).decode(formats, upToLevel);
    }

    private TileDecoder decoder() {
        return new TileDecoder(message, description, data, known, type, limits);
    }
}
