package org.mrtf.codec;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.ModeMap;
import org.mrtf.api.Part;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.codec.container.ReadGuard;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/**
 * The tensor of a tile, decoded no further than it is needed. Where it is one level around a core, a region or a preview
 * decodes only the streams that reach it. It is thread-safe.
 */
final class StoredTensor {
    /** A region costs about this many times as much for each value as the whole tensor does. */
    private static final int REGION_OVERHEAD = 3;

    private final Grid grid;
    private final BaseFormat format;
    private final List<List<EncodedPart>> levels;
    private final ReadGuard guard;
    private volatile @Nullable MultiresTensor whole;

    /** A tensor whose indices count from the corner of the region of the tile that it covers. */
    record Excerpt(MultiresTensor tensor, Region covered) {
        DenseTensor toDense(Region region) {
            return tensor.toDense(region.relativeTo(covered));
        }
    }

    /** @param levels the parts of each level; none for one that is empty or left out */
    StoredTensor(Grid grid, BaseFormat format, List<List<EncodedPart>> levels, ReadGuard guard) {
        this.grid = grid;
        this.format = format;
        this.levels = levels;
        this.guard = guard;
    }

    static StoredTensor of(MultiresTensor decoded) {
        StoredTensor tensor = new StoredTensor(decoded.grid(), decoded.format(), List.of(), ReadGuard.NONE);
        tensor.whole = decoded;
        return tensor;
    }

    synchronized MultiresTensor whole() {
        MultiresTensor known = whole;
        if (known == null) {
            known = assemble(grid, EncodedPart::decode);
            whole = known;
        }
        return known;
    }

    /** The tensor in a region, or in more than that. After many regions the whole is decoded, and serves the rest. */
    Excerpt around(Region region) {
        if (!isWorthAnExcerpt(region)) {
            return new Excerpt(whole(), Region.all(grid.shape()));
        }
        return new Excerpt(assemble(Grid.plain(region.shape()), part -> part.decode(region)), region);
    }

    /** See {@link DecodedTile#preview}. */
    Optional<DenseTensor> preview(Region region, int[] halvings, List<ModeMap> maps) {
        boolean exact = Arrays.stream(halvings).allMatch(count -> count == 0);
        if (!hasCore() || (exact && !isWorthAnExcerpt(region))) {
            return Optional.empty();
        }
        Shape shape = Shape.of(maps.stream().mapToInt(ModeMap::outputSize).toArray());
        return Optional.of(assemble(Grid.plain(shape), part -> part.preview(region, halvings, maps))
                .toDense());
    }

    private boolean isWorthAnExcerpt(Region region) {
        return whole == null && hasCore() && REGION_OVERHEAD * (work() + shareOfCore(region)) <= numbers();
    }

    /** Only of such a format is it known that a map along a mode is that map along the axes which follow the mode. */
    private boolean hasCore() {
        return levels.size() == 1
                && !levels.get(0).isEmpty()
                && format.withFactorsOn(grid.shape(), Set.of()).isPresent();
    }

    private long work() {
        return levels.get(0).stream().mapToLong(EncodedPart::work).sum();
    }

    private long numbers() {
        return levels.get(0).stream()
                .mapToLong(part -> part.describe().shape().count())
                .sum();
    }

    private long shareOfCore(Region region) {
        return levels.get(0).get(0).regionOfPart(region).shape().count();
    }

    private MultiresTensor assemble(Grid target, Function<EncodedPart, Part> decoder) {
        return guard.run(() -> {
            try {
                List<Optional<BaseTensor>> decoded = new ArrayList<>();
                for (List<EncodedPart> parts : levels) {
                    decoded.add(
                            parts.isEmpty()
                                    ? Optional.empty()
                                    : Optional.of(format.fromParts(
                                            target.shape(decoded.size()),
                                            parts.stream().map(decoder).toList())));
                }
                return MultiresTensor.of(target, format, decoded);
            } catch (IllegalArgumentException e) {
                String reason = String.valueOf(e.getMessage()).replaceAll("\\p{C}", "?");
                throw CodecException.corrupt("its parts do not make a " + format.id() + " tensor (" + reason + ")");
            }
        });
    }
}
