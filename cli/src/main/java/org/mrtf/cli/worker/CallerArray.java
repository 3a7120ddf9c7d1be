package org.mrtf.cli.worker;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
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
    /**
     * Asks the caller to describe it. The reply has a line each for its type, shape, chunk, whether it has a mask, and
     * attributes as in a=b&c=d.
     */
    static CallerArray of(Call call, String name) {
        List<String> lines = List.of(StandardCharsets.UTF_8
                .decode(call.ask("describe", name))
                .toString()
                .split("\n", -1));
        boolean complex = lines.get(0).startsWith("complex");
        ValueType type = !complex
                ? ValueType.named(lines.get(0))
                : lines.get(0).equals("complex64") ? ValueType.FLOAT32 : ValueType.FLOAT64;
        ArrayInfo info = ArrayInfo.of(shape(lines.get(1), complex), type)
                .withComplex(complex)
                .withMask(Boolean.parseBoolean(lines.get(3)));
        for (String attribute : lines.get(4).split("&", -1)) {
            String[] nameAndText = attribute.split("=", 2);
            info = attribute.isEmpty() ? info : info.withAttribute(nameAndText[0], Attribute.of(nameAndText[1]));
        }
        return new CallerArray(call, name, info, shape(lines.get(2), complex));
    }

    /** The caller's sizes do not have the mode of the components of complex values. */
    private static Shape shape(String word, boolean complex) {
        return Shape.of(
                LongStream.concat(Arrays.stream(Call.numbers(word)), complex ? LongStream.of(2) : LongStream.empty())
                        .toArray());
    }

    @Override
    public TypedArray read(Region region) {
        if (!info.isComplex()) {
            return ask(region, region.shape());
        }
        int last = info.shape().modes() - 1;
        Region cells = Region.of(
                IntStream.range(0, last).mapToLong(region::start).toArray(),
                Shape.of(Arrays.copyOf(region.shape().sizes(), last)));
        TypedArray both = ask(cells, region.shape().withSize(last, 2));
        return region.shape().size(last) == 2
                ? both
                : both.slice(Region.all(both.shape()).withRange(last, region.start(last), region.end(last)));
    }

    /** The reply holds the values of some cells, which have a shape here, and then the mask if there is one. */
    private TypedArray ask(Region cells, Shape shape) {
        ByteBuffer reply = call.ask(
                "region", name, Call.startOf(cells), Call.word(cells.shape().sizes()));
        int maskBytes = info.isMasked() ? Math.toIntExact(shape.count()) : 0;
        int valueBytes = reply.remaining() - maskBytes;
        TypedArray values = TypedArray.wrap(shape, info.type(), reply.slice(0, valueBytes));
        return info.isMasked()
                ? values.withMask(TypedArray.wrap(shape, ValueType.BOOL, reply.slice(valueBytes, maskBytes)))
                : values;
    }
}
