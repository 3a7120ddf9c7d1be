package org.mrtf.codec.integers;

import com.google.protobuf.ByteString;
import java.util.List;
import org.mrtf.api.Shape;
import org.mrtf.codec.blocks.Coding;
import org.mrtf.spec.proto.Schema;

/**
 * An array of 64-bit integers as it is stored. Direct tiles, corrections and masks all use this one coding.
 *
 * @param streams one for each block
 */
public record CodedIntegers(Schema.Integers message, List<ByteString> streams) {
    /** What kind of array is coded, which decides how a cell is predicted. */
    public enum Kind {
        /** Measured values, which follow from their neighbours. */
        SIGNAL,
        /** What is left of a signal: values around zero, whose sizes alone follow from their neighbours. */
        RESIDUE,
        /** Zeros and ones. */
        MASK
    }

    /**
     * Codes an array.
     *
     * @param radius how far a value may come back from where it was
     * @param decoded receives what a reader will get, for each cell that is not skipped
     */
    public static CodedIntegers encode(IntegerField field, Kind kind, Coding coding, long radius, CellSink decoded) {
        return new IntegerEncoder(field, coding).encode(kind, radius, decoded);
    }

    /** Checks a message against the shape of its array, without decoding. */
    public static void check(Schema.Integers message, Shape shape) {
        if (!isConstant(message)) {
            var unused = IntegerLayout.parse(message, shape);
        }
    }

    /** The bytes of memory that decoding takes beside the result. */
    public static long scratchBytes(Schema.Integers message, Shape shape) {
        return isConstant(message)
                ? 0
                : 3L
                        * Long.BYTES
                        * IntegerLayout.parse(message, shape)
                                .blocks()
                                .tileShape()
                                .count();
    }

    static boolean isConstant(Schema.Integers message) {
        return message.getLow() == message.getHigh();
    }

    public ByteString data() {
        return ByteString.copyFrom(streams);
    }
}
