package org.mrtf.io.core;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;

/** Something with a name in a file. */
public sealed interface Variable {
    /** An auxiliary matrix ranks below a vector in its own right, but above a scalar. */
    int DEMOTION = 3;

    String name();

    /** The shape and type, or why there are none. */
    String summary();

    /** How likely this is to be what a user means; one variable above all others needs no {@code --var}. */
    int prominence();

    Array readable();

    /** This variable as one that only describes another, or lies within another. */
    Variable demoted();

    /** Prepares an array for reading, which may mean unpacking it. */
    @FunctionalInterface
    interface Loader {
        Cells load() throws IOException;
    }

    /** An array; an auxiliary one, such as a coordinate, only describes another. */
    record Array(String name, ArrayInfo info, boolean auxiliary, Loader loader) implements Variable {
        @Override
        public Array demoted() {
            return new Array(name, info, true, loader);
        }

        /** This array as a variable of a dataset. */
        public DatasetVariable inDataset(String path, Input input) {
            List<Long> sizes = Arrays.stream(info.shape().sizes()).boxed().toList();
            return DatasetVariable.of(
                    path, new ElementType.Numeric(info.type()), sizes, () -> new LazyArray(input, info, loader));
        }

        @Override
        public String summary() {
            return info.toString();
        }

        @Override
        public int prominence() {
            return prominenceOf(info.shape().sizes()) - (auxiliary ? DEMOTION : 0);
        }

        @Override
        public Array readable() {
            return this;
        }
    }

    /** A variable that is not an array of real numbers, or is stored in a way that cannot be read. */
    record Unreadable(String name, String reason, int prominence) implements Variable {
        @Override
        public Unreadable demoted() {
            return new Unreadable(name, reason, Math.max(0, prominence - DEMOTION));
        }

        @Override
        public String summary() {
            return reason;
        }

        @Override
        public Array readable() {
            throw new BadFile((name.isEmpty() ? "it " : BadFile.quote(name) + " ") + reason);
        }
    }

    static Array of(String name, ArrayInfo info, Loader loader) {
        ArrayInfo named = name.isEmpty() ? info : info.withAttribute(Metadata.NAME, Attribute.of(name));
        return new Array(name, named, false, loader);
    }

    /** Numbers that cannot be read still compete, lest a lesser array beside them be taken in silence. */
    static Unreadable unsupported(String name, long[] sizes, String reason) {
        return new Unreadable(name, reason, prominenceOf(sizes));
    }

    static Unreadable complex(String name, long[] sizes) {
        return unsupported(name, sizes, "holds complex values; save the real and imaginary parts as two arrays");
    }

    static Unreadable notNumeric(String name, String what) {
        return new Unreadable(name, "holds " + what + ", not numbers; save a numeric array", 0);
    }

    /** Records, cells and the like are rivals only if they are shaped like one, with two long modes. */
    static Unreadable composite(String name, long[] sizes, String what) {
        Unreadable plain = notNumeric(name, what);
        return Arrays.stream(sizes).filter(size -> size > 1).count() < 2
                ? plain
                : unsupported(name, sizes, plain.reason());
    }

    static Unreadable empty(String name) {
        return new Unreadable(name, "is an empty array, with no values to read", 0);
    }

    private static int prominenceOf(long[] sizes) {
        return 4
                + 2
                        * (int) Math.min(
                                2, Arrays.stream(sizes).filter(size -> size > 1).count());
    }
}
