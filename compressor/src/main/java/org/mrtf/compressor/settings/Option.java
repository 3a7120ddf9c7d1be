package org.mrtf.compressor.settings;

import java.util.List;
import org.mrtf.compressor.Cost;
import org.mrtf.compressor.Effort;
import org.mrtf.compressor.Encoding;
import org.mrtf.compressor.SolverKind;
import org.mrtf.multires.ExtKind;

/**
 * The key of a setting that may be left open. Its values must be immutable and serializable.
 *
 * @param <T> the type of its values
 */
@SuppressWarnings("UnusedTypeParameter") // It types the values in Settings.
public final class Option<T> {
    public static final Option<Cost> COST = new Option<>("minimize");
    public static final Option<Effort> EFFORT = new Option<>("effort");
    public static final Option<Integer> EDITION = new Option<>("edition");
    public static final Option<String> FORMAT = new Option<>("format");
    public static final Option<Integer> DEPTH = new Option<>("depth");
    public static final Option<List<Integer>> BATCH = new Option<>("batch");
    public static final Option<List<ExtKind>> EXT = new Option<>("ext");
    public static final Option<SolverKind> SOLVER = new Option<>("solver");
    public static final Option<Integer> SWEEPS = new Option<>("sweeps");
    public static final Option<Encoding> ENCODING = new Option<>("encoding");
    public static final Option<List<Long>> TILE = new Option<>("tile");
    public static final Option<Long> MEMORY = new Option<>("memory");
    public static final Option<Integer> THREADS = new Option<>("threads");
    public static final Option<List<VariableTarget>> VARIABLE_TARGETS = new Option<>("for");

    /** The bytes of the file that lie outside the array's own, which a ratio must leave room for. */
    public static final Option<Long> RESERVED_BYTES = new Option<>("reserved");

    /** False for values that are not the user's own array, whose range means nothing. It has no flag. */
    public static final Option<Boolean> KEEPS_RANGE = new Option<>("keeps-range");

    public static final Option<Boolean> REPLACE = new Option<>("force");

    private final String name;

    private Option(String name) {
        this.name = name;
    }

    /** The name on the command line. */
    String name() {
        return name;
    }
}
