package org.mrtf.cli.worker;

import java.nio.ByteBuffer;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;

/**
 * An array that the caller holds, and sends region by region.
 *
 * @param name how the caller knows it
 */
record CallerArray(Call call, String name, ArrayInfo info, Shape chunk) implements ArraySource {
    /** The words that describe one: its name, type, shape, chunk, whether it has a mask, and attributes as in a=b&c=d. */
    static final int WORDS = 6;

    static CallerArray of(Call call, List<String> words) {
        ArrayInfo info = ArrayInfo.of(Shape.of(Call.numbers(words.get(2))), ValueType.named(words.get(1)))
                .withMask(Boolean.parseBoolean(words.get(4)));
        for (String attribute : words.get(5).split("&", -1)) {
            String[] nameAndText = attribute.split("=", 2);
            info = attribute.isEmpty() ? info : info.withAttribute(nameAndText[0], Attribute.of(nameAndText[1]));
        }
        return new CallerArray(call, words.get(0), info, Shape.of(Call.numbers(words.get(3))));
    }

    /** The reply holds the values, and then the mask if there is one. */
    @Override
    public TypedArray read(Region region) {
        Shape shape = region.shape();
        ByteBuffer reply = call.ask("region", name, Call.startOf(region), Call.word(shape.sizes()));
        int maskBytes = info.isMasked() ? Math.toIntExact(shape.count()) : 0;
        int valueBytes = reply.remaining() - maskBytes;
        TypedArray values = TypedArray.wrap(shape, info.type(), reply.slice(0, valueBytes));
        return info.isMasked()
                ? values.withMask(TypedArray.wrap(shape, ValueType.BOOL, reply.slice(valueBytes, maskBytes)))
                : values;
    }
}
