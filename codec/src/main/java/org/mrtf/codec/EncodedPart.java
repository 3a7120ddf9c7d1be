package org.mrtf.codec;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.codec.container.FileText;
import org.mrtf.codec.container.Framing;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.quantized.PartDecoder;
import org.mrtf.codec.quantized.QuantizedPart;
import org.mrtf.spec.proto.Schema;

/** A part as it is stored. It is immutable. */
public final class EncodedPart {
    private final PartDescription description;
    private final Schema.Part message;
    private final Payload data;
    private volatile @Nullable PartDecoder decoder;

    EncodedPart(PartDescription description, Schema.Part message, Payload data) {
        this.description = description;
        this.message = message;
        this.data = data;
    }

    /** A part, bit for bit. */
    public static EncodedPart f64(Part part) {
        return floats(part, PartEncoding.F64, Double.BYTES);
    }

    /** A part with each entry rounded to float32. */
    public static EncodedPart f32(Part part) {
        return floats(part, PartEncoding.F32, Float.BYTES);
    }

    /** A part that MRTF's own compressor has quantised. It is not decoded. */
    @SuppressWarnings("exports") // How a part is quantised is not for others to rely on.
    public static EncodedPart quantized(String name, List<Integer> roles, Shape shape, QuantizedPart values) {
        Schema.Part.Builder message = Schema.Part.newBuilder().setQuantized(values.message());
        return of(name, roles, shape, PartEncoding.QUANTIZED, message, values.payload());
    }

    private static EncodedPart floats(Part part, PartEncoding encoding, int width) {
        DoubleBuffer values = part.values().values();
        Limits.highest().check(Limits.Limit.TILE_BYTES, (long) width * values.capacity(), "bytes for a part");
        ByteBuffer bytes = Framing.littleEndian(width * values.capacity());
        for (int i = 0; i < values.capacity(); i++) {
            double value = encoding == PartEncoding.F32 ? (float) values.get(i) : values.get(i);
            if (!Double.isFinite(value)) {
                throw new MrtfException("part " + part.name() + " holds " + values.get(i) + ", which " + encoding
                        + " cannot store; scale the values down" + (width < Double.BYTES ? " or use f64" : ""));
            }
            if (encoding == PartEncoding.F32) {
                bytes.putFloat((float) value);
            } else {
                bytes.putDouble(value);
            }
        }
        Schema.Part.Builder message = Schema.Part.newBuilder().setEncodingName(encoding.toString());
        return of(part.name(), part.roles(), part.shape(), encoding, message, Framing.wrap(bytes.flip()));
    }

    private static EncodedPart of(
            String name,
            List<Integer> roles,
            Shape shape,
            PartEncoding encoding,
            Schema.Part.Builder message,
            ByteString data) {
        if (name.isEmpty() || roles.size() != shape.modes()) {
            throw new IllegalArgumentException("a part needs a name, and a role for each axis");
        }
        for (int axis = 0; axis < roles.size(); axis++) {
            message.addAxes(roles.get(axis) == Part.RANK ? -shape.size(axis) : (long) roles.get(axis));
        }
        Schema.Part built = message.setLength(data.size()).build();
        return new EncodedPart(new PartDescription(name, roles, shape, encoding, built), built, Payload.of(data));
    }

    public PartDescription describe() {
        return description;
    }

    /** What a reader gets. */
    public Part decode() {
        // The limits of the quantised encoding keep every entry finite.
        return part(message.hasQuantized() ? quantized(PartDecoder::decode) : floats());
    }

    /** The part of a tensor that is cut down to a region, along the axes that follow a mode. */
    Part decode(Region region) {
        Region own = regionOfPart(region);
        return part(message.hasQuantized() ? quantized(part -> part.decode(own)) : floats().slice(own));
    }

    /** As {@link #decode(Region)}, and with a map along each mode, which the coarse bands alone approximate. */
    Part preview(Region region, int[] halvings, List<ModeMap> maps) {
        Region own = regionOfPart(region);
        int[] ownHalvings = new int[own.shape().modes()];
        List<ModeMap> ownMaps = new ArrayList<>();
        for (int mode : description.roles()) {
            int axis = ownMaps.size();
            ownHalvings[axis] = mode == Part.RANK ? 0 : halvings[mode];
            ownMaps.add(mode == Part.RANK ? ModeMap.identity(own.shape().intSize(axis)) : maps.get(mode));
        }
        if (message.hasQuantized()) {
            return part(quantized(part -> part.preview(own, ownHalvings, ownMaps)));
        }
        DenseTensor values = floats().slice(own);
        for (int axis = 0; axis < ownMaps.size(); axis++) {
            values = values.mapAxis(axis, ownMaps.get(axis));
        }
        return part(values);
    }

    Region regionOfPart(Region region) {
        Region own = Region.all(description.shape());
        for (int axis = 0; axis < description.roles().size(); axis++) {
            int mode = description.roles().get(axis);
            own = mode == Part.RANK ? own : own.withRange(axis, region.start(mode), region.end(mode));
        }
        return own;
    }

    /** How many entries all regions and previews so far have taken together. */
    long work() {
        PartDecoder used = decoder;
        return used == null ? 0 : used.work();
    }

    private DenseTensor quantized(Function<PartDecoder, DenseTensor> reading) {
        try {
            PartDecoder used = decoder;
            if (used == null) {
                used = new PartDecoder(message.getQuantized(), data, description.shape());
                decoder = used;
            }
            return reading.apply(used);
        } catch (IllegalArgumentException e) {
            throw CodecException.corrupt("in part " + FileText.quote(description.name()) + ", " + e.getMessage());
        } catch (UnsupportedOperationException e) {
            throw CodecException.tooNew(String.valueOf(e.getMessage()));
        }
    }

    private DenseTensor floats() {
        double[] values = new double[DenseTensor.countOf(description.shape())];
        ByteBuffer bytes = Framing.view(data.bytes());
        for (int i = 0; i < values.length; i++) {
            values[i] = description.encoding() == PartEncoding.F32 ? bytes.getFloat() : bytes.getDouble();
            if (!Double.isFinite(values[i])) {
                throw CodecException.corrupt("part " + FileText.quote(description.name()) + " holds " + values[i]);
            }
        }
        return DenseTensor.wrap(description.shape(), values);
    }

    private Part part(DenseTensor values) {
        return new Part(description.name(), description.roles(), values);
    }

    /** The message, with the name left out where it follows from the previous part's. */
    Schema.Part message(String previousName) {
        String name = description.name();
        return name.equals(PartDescription.nameAfter(previousName))
                ? message
                : message.toBuilder().setName(name).build();
    }

    ByteString data() {
        return data.bytes();
    }
}
