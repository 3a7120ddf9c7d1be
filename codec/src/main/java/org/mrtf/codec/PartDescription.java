package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.codec.container.FileText;
import org.mrtf.codec.quantized.QuantizedPart;
import org.mrtf.spec.proto.Schema;

/** What is known of a stored part without decoding it. */
public final class PartDescription {
    private static final int MAX_COUNTER_DIGITS = 9;

    private final String name;
    private final List<Integer> roles;
    private final Shape shape;
    private final PartEncoding encoding;
    private final Schema.Part message;

    PartDescription(String name, List<Integer> roles, Shape shape, PartEncoding encoding, Schema.Part message) {
        this.name = name;
        this.roles = List.copyOf(roles);
        this.shape = shape;
        this.encoding = encoding;
        this.message = message;
    }

    /** Checks a part's message against the shape of its level. */
    static PartDescription parse(Schema.Part message, String previousName, Shape level, Limits limits) {
        String name = message.getName().isEmpty() ? nameAfter(previousName) : message.getName();
        if (name.isEmpty() || name.codePointCount(0, name.length()) > 255) {
            throw CodecException.corrupt("a part has no name, or one of over 255 characters");
        }
        limits.check(Limit.MODES, message.getAxesCount(), "axes for a part");
        List<Integer> roles = new ArrayList<>();
        long[] sizes = new long[message.getAxesCount()];
        for (int axis = 0; axis < sizes.length; axis++) {
            long code = message.getAxes(axis);
            if (code >= level.modes() || code == Long.MIN_VALUE) {
                throw CodecException.corrupt("an axis of a part follows mode " + code + ", which does not exist");
            }
            roles.add(code < 0 ? Part.RANK : (int) code);
            sizes[axis] = code < 0 ? -code : level.size((int) code);
        }
        Shape shape = Shape.of(sizes);
        PartEncoding encoding = encoding(message);
        limits.check(Limit.VALUES, shape.count(), "entries for a part");
        long expected = shape.count() * (encoding == PartEncoding.F32 ? Float.BYTES : Double.BYTES);
        if (encoding != PartEncoding.QUANTIZED && message.getLength() != expected) {
            throw CodecException.corrupt("part " + FileText.quote(name) + " has "
                    + Long.toUnsignedString(message.getLength()) + " bytes, not " + expected);
        }
        return new PartDescription(name, roles, shape, encoding, message);
    }

    private static PartEncoding encoding(Schema.Part message) {
        if (message.hasQuantized()) {
            return PartEncoding.QUANTIZED;
        }
        return switch (message.getEncodingName()) {
            case "f64" -> PartEncoding.F64;
            case "f32" -> PartEncoding.F32;
            case "" -> throw CodecException.corrupt("a part has no encoding");
            default -> throw CodecException.tooNew("the encoding " + FileText.quote(message.getEncodingName()));
        };
    }

    /** {@code core_1} after {@code core_0}; empty after a name that does not end in one to nine digits. */
    static String nameAfter(String name) {
        int start = name.length();
        while (start > 0 && name.charAt(start - 1) >= '0' && name.charAt(start - 1) <= '9') {
            start--;
        }
        return start == name.length() || name.length() - start > MAX_COUNTER_DIGITS
                ? ""
                : name.substring(0, start).concat(Integer.toString(Integer.parseInt(name.substring(start)) + 1));
    }

    public String name() {
        return name;
    }

    /** For each axis, the mode that it follows, or {@link Part#RANK}. */
    public List<Integer> roles() {
        return roles;
    }

    public Shape shape() {
        return shape;
    }

    public PartEncoding encoding() {
        return encoding;
    }

    /** The bytes of its data, without its message. */
    public long byteSize() {
        return message.getLength();
    }

    /** The transform of each axis of a quantised part, for people to read; empty for any other part. */
    public String transforms() {
        try {
            return message.hasQuantized() ? QuantizedPart.describe(message.getQuantized()) : "";
        } catch (IllegalArgumentException e) {
            throw CodecException.corrupt("in part " + FileText.quote(name) + ", " + e.getMessage());
        }
    }
}
