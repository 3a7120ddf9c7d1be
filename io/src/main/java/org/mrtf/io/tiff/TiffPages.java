package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.ChunkCache;
import org.mrtf.io.core.Input;

/** The pages of a TIFF file, sorted into slices of its array, overviews of those, and masks of either. */
final class TiffPages {
    static final int OVERVIEW = 1;
    static final int MASK = 4;

    private final Map<Integer, TiffPage> readable = new TreeMap<>();
    private final Map<Integer, String> unreadable = new TreeMap<>();
    private final List<TiffPage> slices = new ArrayList<>();
    private final Map<TiffPage, TiffPage> masks = new HashMap<>();

    TiffPages(Input input) throws IOException {
        List<Directory> chain = Directory.chain(input);
        List<TiffPage> pictures = new ArrayList<>();
        for (int number = 0; number < chain.size(); number++) {
            long kind = chain.size() == 1 ? 0 : chain.get(number).integer(Tag.SUBFILE_TYPE, 0);
            TiffPage page;
            try {
                page = new TiffPage(input, chain.get(number), number);
            } catch (BadFile failure) {
                if ((kind & OVERVIEW) == 0 || number == 0) {
                    throw failure;
                }
                unreadable.put(number, String.valueOf(failure.getMessage()));
                continue;
            }
            readable.put(number, page);
            if ((kind & MASK) != 0) {
                attach(page, pictures);
            } else {
                pictures.add(page);
            }
            if ((kind & (OVERVIEW | MASK)) == 0) {
                slices.add(page);
            }
        }
        Optional<Input> beside =
                slices.size() == 1 && masks.isEmpty() ? input.neighbour(input.name() + ".msk") : Optional.empty();
        if (beside.isPresent()) {
            attach(new TiffPage(beside.get(), Directory.chain(beside.get()).get(0), 0), slices);
        }
    }

    /** A mask belongs to the last page of its size before it, and has one sample or as many as that page. */
    private void attach(TiffPage mask, List<TiffPage> earlier) {
        for (int i = earlier.size() - 1; i >= 0; i--) {
            TiffPage page = earlier.get(i);
            if (mask.info().shape().equals(page.info().shape())
                    || mask.info().shape().equals(page.info().shape().withSize(TiffPage.SAMPLES, 1))) {
                masks.putIfAbsent(page, mask);
                return;
            }
        }
    }

    /** The pages that can be read, by their numbers. */
    Map<Integer, TiffPage> readable() {
        return readable;
    }

    /** Why each overview that cannot be read is so. */
    Map<Integer, String> unreadable() {
        return unreadable;
    }

    List<TiffPage> slices() {
        return slices;
    }

    boolean hasMask(TiffPage page) {
        return masks.containsKey(page);
    }

    /** For each cell of a page, whether its mask marks it as a gap, which it does with a 0. */
    Cells gaps(TiffPage page, ChunkCache cache) throws IOException {
        TiffPage mask = masks.get(page);
        if (mask == null) {
            return region -> TypedArray.zeros(region.shape(), ValueType.BOOL);
        }
        Cells valid = mask.cells(cache, 0);
        return region -> {
            Region stored = mask.size(TiffPage.SAMPLES) == 1 ? region.withRange(TiffPage.SAMPLES, 0, 1) : region;
            TypedArray flags = valid.read(stored);
            TypedArray gaps = TypedArray.zeros(region.shape(), ValueType.BOOL);
            int copies = gaps.count() / flags.count();
            for (int i = 0; i < gaps.count(); i++) {
                gaps.setBits(i, flags.bits(i / copies) == 0 ? 1 : 0);
            }
            return gaps;
        };
    }
}
