package org.mrtf.codec.quantized;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.StringJoiner;
import org.mrtf.api.Shape;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.spec.proto.Quantized;

/** A part in the quantised encoding: its message, and the payload of its streams. */
public record QuantizedPart(Quantized message, ByteString payload) {
    /** With the limits on indices and scales, this keeps every decoded value finite. */
    static final double MAX_STEP = 0x1p+440;

    /** Completes a message with the lengths of its streams. */
    static QuantizedPart of(Quantized.Builder message, List<ByteString> streams) {
        for (ByteString stream : streams.subList(0, streams.size() - 1)) {
            message.addStreamLengths(stream.size());
        }
        return new QuantizedPart(message.build(), ByteString.copyFrom(streams));
    }

    /** The size of the message and the payload. */
    public int bytes() {
        return message.getSerializedSize() + payload.size();
    }

    /** The size of the payload alone. */
    public int payloadBytes() {
        return payload.size();
    }

    /** The transform of each axis, as in {@code haar/7 cdf97/5 cdf97/5}. */
    public static String describe(Quantized message) {
        StringJoiner text = new StringJoiner(" ");
        for (Quantized.Axis axis : message.getAxesList()) {
            boolean known = axis.getTransform() != Quantized.Transform.UNRECOGNIZED;
            text.add(known ? AxisTransform.of(axis).toString() : "unknown");
        }
        return text.toString();
    }

    static int[] sizesOf(Shape shape) {
        int[] sizes = new int[shape.modes()];
        for (int axis = 0; axis < sizes.length; axis++) {
            sizes[axis] = shape.intSize(axis);
        }
        return sizes;
    }
}
