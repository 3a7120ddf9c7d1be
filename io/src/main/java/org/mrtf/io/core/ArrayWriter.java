package org.mrtf.io.core;

import java.io.IOException;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.ValueType;

/** Writes one type of file. */
public interface ArrayWriter {
    /** Whether the file can record this array's packing and fill values. */
    default boolean records(ArrayInfo info) {
        return false;
    }

    /** Whether the file has a type for complex numbers. */
    default boolean holdsComplex() {
        return false;
    }

    /** The type to store: the array's own, or a wider one that holds all its values. */
    default ValueType storedType(ArrayInfo info) {
        return info.type();
    }

    /** Writes the array, or throws a {@link BadFile} that names a file type that can hold it. */
    void write(ArraySource array, Output output) throws IOException;
}
