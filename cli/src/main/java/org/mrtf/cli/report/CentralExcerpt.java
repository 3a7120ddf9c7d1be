package org.mrtf.cli.report;

import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

/** The middle of a large array, which stands for the whole in the report. */
record CentralExcerpt(ArraySource whole, Region box, ArrayInfo info) implements ArraySource {
    /** Halves the longest side of the array, around its middle, until few enough values are left. */
    static ArraySource middle(ArraySource whole, long mostValues) {
        ArrayInfo info = whole.info();
        Region box = Region.all(info.shape());
        while (box.shape().count() > mostValues) {
            Shape shape = box.shape();
            int longest = IntStream.range(0, shape.modes())
                    .reduce((a, b) -> shape.size(a) >= shape.size(b) ? a : b)
                    .orElseThrow();
            long start = box.start(longest) + shape.size(longest) / 4;
            box = box.withRange(longest, start, start + shape.size(longest) / 2);
        }
        return box.shape().equals(info.shape())
                ? whole
                : new CentralExcerpt(
                        whole,
                        box,
                        ArrayInfo.of(box.shape(), info.type())
                                .withAxisNames(info.axisNames())
                                .withAttributes(info.attributes())
                                .withGapsOf(info)
                                .withComplex(info.isComplex())
                                .withPacking(info.packing().slice(box)));
    }

    @Override
    public TypedArray read(Region region) {
        return whole.read(region.placedIn(box));
    }
}
