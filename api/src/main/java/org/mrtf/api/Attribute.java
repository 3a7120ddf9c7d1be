package org.mrtf.api;

import java.util.Arrays;
import java.util.List;

/** A piece of metadata: text, or a list of numbers. */
public sealed interface Attribute {
    /** Text, such as a unit. */
    record Text(String value) implements Attribute {}

    /** Numbers, such as wavelengths or a row-major affine matrix. */
    record Numbers(List<Double> values) implements Attribute {
        public Numbers {
            values = List.copyOf(values);
        }
    }

    static Attribute of(String text) {
        return new Text(text);
    }

    static Attribute of(double... numbers) {
        return new Numbers(Arrays.stream(numbers).boxed().toList());
    }
}
