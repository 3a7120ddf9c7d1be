package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mrtf.api.Shape;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.spec.proto.Schema;

/** What is known of a stored level without decoding it. */
public final class LevelDescription {
    private final Shape shape;
    private final List<PartDescription> parts;
    private final List<PartOutline> outlines;

    LevelDescription(Schema.Level message, Shape shape, Limits limits) {
        List<PartDescription> parsed = new ArrayList<>();
        String previous = "";
        for (Schema.Part part : message.getPartsList()) {
            parsed.add(PartDescription.parse(part, previous, shape, limits));
            previous = parsed.get(parsed.size() - 1).name();
        }
        this.shape = shape;
        this.parts = List.copyOf(parsed);
        this.outlines = parts.stream()
                .map(part -> new PartOutline(part.name(), part.roles(), part.shape()))
                .toList();
    }

    private LevelDescription(Shape shape, List<PartDescription> parts, List<PartOutline> outlines) {
        this.shape = shape;
        this.parts = parts;
        this.outlines = outlines;
    }

    /** The level of a given shape that some levels add up to. */
    static LevelDescription ofSum(Shape shape, List<LevelDescription> terms) {
        List<PartOutline> joined = List.of();
        for (LevelDescription term : terms) {
            joined = PartOutline.ofSum(
                    joined, term.outlines.stream().map(part -> part.on(shape)).toList());
        }
        return new LevelDescription(
                shape, terms.stream().flatMap(term -> term.parts.stream()).toList(), joined);
    }

    /** The entries of each part once the level is decoded, which in a sum may be more than are stored. */
    LongStream decodedEntries() {
        return outlines.stream().mapToLong(part -> part.shape().count());
    }

    /** Whether this level and another of its format take the modes in different orders. */
    boolean ordersModesUnlike(LevelDescription other) {
        return IntStream.range(0, Math.min(outlines.size(), other.outlines.size()))
                .anyMatch(i -> outlines.get(i).followsOtherModesThan(other.outlines.get(i)));
    }

    public Shape shape() {
        return shape;
    }

    /** The stored parts; none if the level is empty. In a {@link WeightedSum}, those of all its terms. */
    public List<PartDescription> parts() {
        return parts;
    }

    /** The entries of the parts; in a {@link WeightedSum}, once the terms are added up. */
    public long numbers() {
        return decodedEntries().sum();
    }

    /** The bytes of the parts' data. */
    public long byteSize() {
        long bytes = 0;
        for (PartDescription part : parts) {
            bytes += part.byteSize();
        }
        return bytes;
    }

    /**
     * The ranks as far as the parts' axes show them, with no base format at hand: 0 for an empty level; the one rank of
     * factors that share it; the bonds of a chain of cores; or else the shape of the first part.
     */
    public List<Long> ranks() {
        if (outlines.isEmpty()) {
            return List.of(0L);
        }
        List<Long> first = outlines.get(0).rankSizes();
        List<Long> bonds = new ArrayList<>();
        boolean shared = first.size() == 1 && outlines.get(0).roles().size() <= 2;
        boolean chain = true;
        for (PartOutline part : outlines) {
            List<Long> sizes = part.rankSizes();
            shared &= sizes.equals(first);
            chain &= sizes.size() == 2 && part.roles().size() == 3;
            if (chain) {
                bonds.add(sizes.get(1));
            }
        }
        if (chain) {
            boolean open = bonds.size() > 1 && first.get(0) == 1;
            return List.copyOf(open ? bonds.subList(0, bonds.size() - 1) : bonds);
        }
        return shared ? first : HeaderMessage.sizes(outlines.get(0).shape());
    }
}
