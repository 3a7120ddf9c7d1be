package org.mrtf.codec.container;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.spec.proto.Schema;

/** The fields of a tile's message that belong to the feature {@code block-coding}, which lie at several depths of it. */
public final class BlockCodingFields {
    private BlockCodingFields() {}

    /** Names the feature in a message that uses it, and gives the data their segments. */
    public static void complete(Schema.Tile.Builder tile, TileData data) {
        tile.clearSegmentLengths().clearSegmentChecksums();
        if (areIn(tile)) {
            if (!Feature.BLOCK_CODING.isIn(tile.getRequiredFeaturesList())) {
                tile.addRequiredFeatures(Feature.BLOCK_CODING.id());
            }
            Segments.describe(tile, data.joined(), streamLengths(tile));
        }
    }

    /** A message as a reader takes it: without these fields, unless it names the feature. */
    public static Schema.Tile ifNamed(Schema.Tile message) {
        if (Feature.BLOCK_CODING.isIn(message.getRequiredFeaturesList())
                || !(areIn(message) || Segments.areIn(message))) {
            return message;
        }
        Schema.Tile.Builder tile = message.toBuilder().clearSegmentLengths().clearSegmentChecksums();
        if (tile.getDirect().getCoded().hasBlockCoding()) {
            tile.setDirect(tile.getDirect().toBuilder()
                    .setCoded(tile.getDirect().getCoded().toBuilder().clearBlockCoding()));
        }
        if (tile.getCorrections().getSteps().hasBlockCoding()) {
            tile.setCorrections(tile.getCorrections().toBuilder()
                    .setSteps(tile.getCorrections().getSteps().toBuilder().clearBlockCoding()));
        }
        Schema.Tensor.Builder tensor = tile.getTensor().toBuilder();
        for (int k = 0; k < tensor.getLevelsCount(); k++) {
            Schema.Level.Builder level = Schema.Level.newBuilder();
            for (Schema.Part part : tensor.getLevels(k).getPartsList()) {
                level.addParts(
                        part.hasQuantized()
                                ? part.toBuilder()
                                        .setQuantized(
                                                part.getQuantized().toBuilder().clearBlockCoding())
                                : part.toBuilder());
            }
            tile.setTensor(tensor.setLevels(k, level));
        }
        return tile.build();
    }

    private static boolean areIn(Schema.TileOrBuilder tile) {
        boolean found = tile.getDirect().getCoded().hasBlockCoding()
                || tile.getCorrections().getSteps().hasBlockCoding();
        for (Schema.Level level : tile.getTensor().getLevelsList()) {
            for (Schema.Part part : level.getPartsList()) {
                found |= part.getQuantized().hasBlockCoding();
            }
        }
        return found;
    }

    /** The lengths of the streams that a reader may want alone, which are at the start of the data. */
    private static List<Long> streamLengths(Schema.TileOrBuilder tile) {
        List<Long> lengths = new ArrayList<>();
        for (Schema.Level level : tile.getTensor().getLevelsList()) {
            for (Schema.Part part : level.getPartsList()) {
                long last = part.getLength();
                for (int length : part.getQuantized().getStreamLengthsList()) {
                    lengths.add((long) length);
                    last -= length;
                }
                lengths.add(last);
            }
        }
        lengths.add(tile.getDirect().getLength());
        lengths.addAll(tile.getDirect().getCoded().getLengthsList());
        lengths.addAll(tile.getCorrections().getSteps().getLengthsList());
        return lengths;
    }
}
