package org.mrtf.codec;

import java.util.EnumMap;
import java.util.Locale;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.multires.Grid;

/**
 * The largest sizes that a reader accepts. They are checked before memory is taken. Each default yields to a system
 * property, such as {@code -Dmrtf.limit.tiles=10000000}.
 */
public final class Limits {
    /** What is limited. */
    public enum Limit {
        /** Modes of an array, and axes of a part. */
        MODES(4096, 1 << 20),
        TILES(1 << 22, 1 << 30),
        DEPTH(Grid.MAX_DEPTH, Grid.MAX_DEPTH),
        /** Groups, dimensions, links and variables of a dataset. */
        ITEMS(1 << 20, 1 << 30),
        /** Bytes of one message, and so of any string. */
        MESSAGE_BYTES(1 << 26, Integer.MAX_VALUE - 64),
        /** Bytes of one tile in the file. */
        TILE_BYTES(Integer.MAX_VALUE - 64, Integer.MAX_VALUE - 64),
        /** Entries of one part, and cells of a tile that is direct or has gaps or corrections. */
        VALUES(DenseTensor.MAX_COUNT, DenseTensor.MAX_COUNT),
        /** Bytes of memory for one decoded tile. The default is the most that the heap may grow to. */
        MEMORY(Runtime.getRuntime().maxMemory(), Long.MAX_VALUE);

        private final long usual;
        private final long highest;

        Limit(long usual, long highest) {
            this.usual = usual;
            this.highest = highest;
        }

        /** The system property that replaces the default. */
        public String property() {
            return "mrtf.limit.".concat(name().toLowerCase(Locale.ROOT));
        }
    }

    private final EnumMap<Limit, Long> values;

    private Limits(EnumMap<Limit, Long> values) {
        this.values = values;
    }

    /** The defaults, with those that system properties replace. */
    public static Limits defaults() {
        Limits limits = new Limits(new EnumMap<>(Limit.class));
        for (Limit limit : Limit.values()) {
            String text = System.getProperty(limit.property());
            try {
                limits = text == null ? limits : limits.with(limit, Long.parseLong(text));
            } catch (NumberFormatException e) {
                throw new MrtfException(limit.property() + " is '" + text + "'; give a whole number", e);
            }
        }
        return limits;
    }

    /** The most that this implementation can hold, for tiles that the caller made. */
    static Limits highest() {
        EnumMap<Limit, Long> values = new EnumMap<>(Limit.class);
        for (Limit limit : Limit.values()) {
            values.put(limit, limit.highest);
        }
        return new Limits(values);
    }

    public long get(Limit limit) {
        return values.getOrDefault(limit, limit.usual);
    }

    public Limits with(Limit limit, long value) {
        if (value < 0 || value > limit.highest) {
            throw new MrtfException(
                    limit.property() + " cannot be " + value + "; give a number from 0 to " + limit.highest);
        }
        EnumMap<Limit, Long> changed = values.clone();
        changed.put(limit, value);
        return new Limits(changed);
    }

    static String cure(String option) {
        return "if you trust it, raise the Java option " + option + " (for the command, in MRTF_JAVA_OPTS)";
    }

    /** Checks an unsigned number from a file. */
    void check(Limit limit, long claimed, String what) {
        if (Long.compareUnsigned(claimed, get(limit)) > 0) {
            String cure = get(limit) == limit.highest
                    ? "write it with " + (limit == Limit.DEPTH ? "fewer levels" : "smaller tiles or lower ranks")
                    : limit == Limit.MEMORY && !values.containsKey(limit)
                            ? cure("-Xmx")
                            : cure("-D" + limit.property());
            String number = claimed == Long.MAX_VALUE ? "2^63 or more" : Long.toUnsignedString(claimed);
            throw CodecException.of(
                    CodecException.Kind.OVER_LIMIT,
                    "the file is over a limit: it claims " + number + " " + what + ", and the limit is " + get(limit)
                            + "; " + cure);
        }
    }
}
