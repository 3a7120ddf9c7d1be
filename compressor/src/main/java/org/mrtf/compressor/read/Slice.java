package org.mrtf.compressor.read;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;

/**
 * The indices that a view takes from one mode.
 *
 * @param dropped whether a single index took the mode away
 */
public record Slice(long start, long step, long count, boolean dropped) {
    static Slice all(long size) {
        return new Slice(0, 1, size, false);
    }

    /** Reads NumPy's slices, with negative indices and an ellipsis, and returns one for each mode. */
    public static List<Slice> parse(String text, Shape shape) {
        List<String> items = new ArrayList<>(List.of(
                text.replaceAll("\\s", "").replaceAll("^\\[(.*)]$", "$1").split(",", -1)));
        if (items.size() > 1 && items.get(items.size() - 1).isEmpty()) {
            items.remove(items.size() - 1);
        }
        int ellipsis = items.indexOf("...");
        if (ellipsis >= 0) {
            items.remove(ellipsis);
        }
        String number = "([-+]?\\d+)";
        for (String item : items) {
            if (!item.matches(number + "|" + number + "?:" + number + "?(:" + number + "?)?")
                    || item.matches(".*:.*:[-+]?0+")) {
                throw new IllegalArgumentException("'" + item + "' in region '" + text
                        + "' is not an index or a slice; write it as in NumPy, such as 0:10,::2,5");
            }
        }
        if (items.size() > shape.modes()) {
            throw new MrtfException("region '" + text + "' has " + items.size() + " modes but shape " + shape + " has "
                    + shape.modes() + "; give at most one slice for each mode");
        }
        items.addAll(ellipsis < 0 ? items.size() : ellipsis, Collections.nCopies(shape.modes() - items.size(), ":"));
        List<Slice> slices = new ArrayList<>();
        for (int mode = 0; mode < shape.modes(); mode++) {
            String item = items.get(mode);
            long size = shape.size(mode);
            Slice slice = item.contains(":") ? range(item.split(":", -1), size) : index(whole(item), size);
            if (slice.count < 1) {
                throw new MrtfException("'" + item + "' selects nothing from mode " + mode + " of shape " + shape
                        + "; its indices run from 0 to " + (size - 1));
            }
            slices.add(slice);
        }
        return slices;
    }

    /** A number beyond 64 bits lies past the end of any mode, as the largest one does. */
    private static long whole(String digits) {
        BigInteger largest = BigInteger.valueOf(Long.MAX_VALUE);
        return new BigInteger(digits).min(largest).max(largest.negate()).longValue();
    }

    private static Slice index(long index, long size) {
        return new Slice(index < 0 ? index + size : index, 1, index >= -size && index < size ? 1 : 0, true);
    }

    private static Slice range(String[] fields, long size) {
        long step = fields.length < 3 || fields[2].isEmpty() ? 1 : whole(fields[2]);
        long low = step > 0 ? 0 : -1;
        long high = low + size;
        long start = fields[0].isEmpty() ? (step > 0 ? low : high) : bound(fields[0], size, low, high);
        long stop = fields[1].isEmpty() ? (step > 0 ? high : low) : bound(fields[1], size, low, high);
        long count = -Math.floorDiv(start - stop, step);
        return new Slice(start, count == 1 ? 1 : step, count, false);
    }

    private static long bound(String field, long size, long low, long high) {
        long index = whole(field);
        return Math.max(low, Math.min(high, index < 0 ? index + size : index));
    }

    long index(long position) {
        return start + position * step;
    }

    /** The slice that takes another from this one's result. */
    Slice then(Slice next) {
        return new Slice(index(next.start), step * next.step, next.count, next.dropped);
    }
}
