package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.Shape;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.spec.proto.Schema;

/** What is known of a stored level without decoding it. */
public final class LevelDescription {
    private final Shape shape;
    private final List<PartDescription> parts;

    LevelDescription(Schema.Level message, Shape shape, Limits limits) {
        List<PartDescription> parsed = new ArrayList<>();
        String previous = "";
        for (Schema.Part part : message.getPartsList()) {
            parsed.add(PartDescription.parse(part, previous, shape, limits));
            previous = parsed.get(parsed.size() - 1).name();
        }
        this.shape = shape;
        this.parts = List.copyOf(parsed);
    }

    public Shape shape() {
        return shape;
    }

    /** The parts; none if the level is empty. */
    public List<PartDescription> parts() {
        return parts;
    }

    public long numbers() {
        long numbers = 0;
        for (PartDescription part : parts) {
            numbers += part.shape().count();
        }
        return numbers;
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
        if (parts.isEmpty()) {
            return List.of(0L);
        }
        List<Long> first = parts.get(0).rankSizes();
        List<Long> bonds = new ArrayList<>();
        boolean shared = first.size() == 1 && parts.get(0).roles().size() <= 2;
        boolean chain = true;
        for (PartDescription part : parts) {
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
        return shared ? first : HeaderMessage.sizes(parts.get(0).shape());
    }
}
