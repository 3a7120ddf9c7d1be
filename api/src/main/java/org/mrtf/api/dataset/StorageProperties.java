package org.mrtf.api.dataset;

import java.util.List;
import java.util.OptionalLong;

/**
 * What HDF5 and NetCDF know of a variable beyond its attributes.
 *
 * @param maxSizes how far each mode may grow, or {@link #UNLIMITED}; empty if none may, or if dimensions say so
 * @param scales for each mode, the paths of its dimension scales; empty if no mode has any
 * @param fillBits the value of cells that were never written, if the file sets one; it need not mark gaps
 * @param arrayModes how many of the last modes belong to an array type
 * @param shapeless whether the variable has HDF5's null dataspace; its sizes are then one 0
 */
public record StorageProperties(
        List<Long> maxSizes, List<List<String>> scales, OptionalLong fillBits, int arrayModes, boolean shapeless) {
    public static final long UNLIMITED = -1;
    public static final StorageProperties NONE =
            new StorageProperties(List.of(), List.of(), OptionalLong.empty(), 0, false);

    public StorageProperties {
        maxSizes = List.copyOf(maxSizes);
        scales = scales.stream().allMatch(List::isEmpty)
                ? List.of()
                : scales.stream().map(List::copyOf).toList();
    }

    public StorageProperties withMaxSizes(List<Long> replaced) {
        return new StorageProperties(replaced, scales, fillBits, arrayModes, shapeless);
    }

    public StorageProperties withScales(List<List<String>> replaced) {
        return new StorageProperties(maxSizes, replaced, fillBits, arrayModes, shapeless);
    }

    public StorageProperties withFillBits(OptionalLong replaced) {
        return new StorageProperties(maxSizes, scales, replaced, arrayModes, shapeless);
    }

    /** The scales of a mode. */
    public List<String> scales(int mode) {
        return mode < scales.size() ? scales.get(mode) : List.of();
    }

    public boolean isUnlimited(int mode) {
        return mode < maxSizes.size() && maxSizes.get(mode) == UNLIMITED;
    }

    boolean fits(List<Long> sizes) {
        int modes = sizes.size() - arrayModes;
        for (int mode = 0; mode < Math.min(modes, maxSizes.size()); mode++) {
            if (!isUnlimited(mode) && maxSizes.get(mode) < sizes.get(mode)) {
                return false;
            }
        }
        return arrayModes >= 0
                && modes >= 0
                && (maxSizes.isEmpty() || maxSizes.size() == modes)
                && (scales.isEmpty() || scales.size() == modes)
                && (!shapeless || sizes.equals(List.of(0L)));
    }
}
