package org.mrtf.io.core;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.DatasetVariable;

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
            return DatasetVariable.of(path, info, () -> new LazyArray(input, info, loader));
        }

        @Override
        public String summary() {
            return info.toString();
        }

        @Override
        public int prominence() {
            return prominenceOf(info.logicalShape().sizes()) - (auxiliary ? DEMOTION : 0);
        }

        @Override
        public Array readable() {
            return this;
        }
    }

    /** A variable that is not an array of numbers, or is stored in a way that cannot be read. */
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

    /** An array of complex numbers from the cells of its real and of its imaginary components, which have a shape. */
    static Array complex(String name, Shape shape, ValueType type, Loader real, Loader imaginary) {
        ArrayInfo stacked = ArrayInfo.of(SliceStack.shape(new long[] {2}, shape), type);
        int[] order = IntStream.rangeClosed(1, shape.modes() + 1)
                .map(mode -> mode % (shape.modes() + 1))
                .toArray();
        return of(name, ArrayInfo.of(stacked.shape().permute(order), type).withComplex(true), () -> {
            List<Cells> components = List.of(real.load(), imaginary.load());
            Cells cells = SliceStack.cells(stacked, 1, components::get).permute(order);
            return Cells.releasing(cells, () -> components.forEach(Cells::release));
        });
    }

    static Unreadable unsupportedComplex(String name, long[] sizes) {
        return unsupported(
                name, sizes, "holds complex values of a kind that is not read; save them as complex64 in .npy");
    }

    static Unreadable notNumeric(String name, String what) {
        return new Unreadable(name, "holds " + what + ", not numbers; save a numeric array", 0);
    }

    /** Records, cells and the like are candidates only if they are shaped like one, with two long modes. */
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
