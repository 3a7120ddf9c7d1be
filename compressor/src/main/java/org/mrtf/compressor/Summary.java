package org.mrtf.compressor;

import java.util.Optional;
import java.util.OptionalDouble;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;

/** What a file holds and what it achieved. Nothing is decoded to make it. */
public final class Summary {
    Summary() {}

    /** The array that a reader gets: its shape without contracted modes, its type and its metadata. */
    public ArrayInfo info() {
        throw new UnsupportedOperationException();
    }

    /** The size of the file. */
    public long bytes() {
        throw new UnsupportedOperationException();
    }

    /** The size of the array in its own type, over that of the file. */
    public double ratio() {
        throw new UnsupportedOperationException();
    }

    /** The number of stored numbers; a direct tile counts its values. */
    public long numbers() {
        throw new UnsupportedOperationException();
    }

    /** The id of the base format, or {@code direct}; where tiles differ, their ids joined by commas. */
    public String format() {
        throw new UnsupportedOperationException();
    }

    /** The greatest depth of any tile. */
    public int depth() {
        throw new UnsupportedOperationException();
    }

    /** The shape of a whole tile. */
    public Shape tileShape() {
        throw new UnsupportedOperationException();
    }

    public int tileCount() {
        throw new UnsupportedOperationException();
    }

    /** What was asked for, if the file says. */
    public Optional<Target> target() {
        throw new UnsupportedOperationException();
    }

    /** What was reached, if the file says; it always does when it was just written. */
    public Optional<Accuracy> accuracy() {
        throw new UnsupportedOperationException();
    }

    /** The worst {@link MultiresTensor#stability} of any tile, if the file says. */
    public OptionalDouble stability() {
        throw new UnsupportedOperationException();
    }
}
