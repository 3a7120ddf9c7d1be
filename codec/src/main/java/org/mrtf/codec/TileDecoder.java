package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException.Kind;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Schema;

/** Turns a tile's checked message and its data into a {@link DecodedTile}. */
record TileDecoder(Schema.Tile message, TileDescription description, TileData data, ValueType type, Limits limits) {
    DecodedTile decode(BaseFormats formats, int upToLevel) {
        if (upToLevel < 0) {
            throw new MrtfException("there is no level " + upToLevel + "; the coarsest is level 0");
        }
        Shape shape = description.grid().shape();
        limits.check(
                Limit.MEMORY,
                description.numbers() * (description.isDirect() ? type.bytes() : Double.BYTES),
                "bytes of memory for a tile");
        if (description.isDirect()) {
            return new DecodedTile(
                    shape,
                    type,
                    null,
                    0,
                    TypedArray.wrap(shape, type, Framing.view(data.body().get(0))));
        }
        return new DecodedTile(shape, type, tensor(formats, upToLevel), description.exponent(), null);
    }

    private MultiresTensor tensor(BaseFormats formats, int upToLevel) {
        BaseFormat format;
        try {
            format = formats.get(message.getTensor().getFormat());
        } catch (MrtfException e) {
            throw CodecException.of(Kind.MISSING_FORMAT, e.getMessage() + "");
        }
        List<Optional<BaseTensor>> levels = new ArrayList<>();
        int piece = 0;
        try {
            for (LevelDescription level : description.levels()) {
                Schema.Level stored = message.getTensor().getLevels(levels.size());
                List<Part> parts = new ArrayList<>();
                for (int i = 0; levels.size() <= upToLevel && i < stored.getPartsCount(); i++) {
                    parts.add(new EncodedPart(
                                    level.parts().get(i),
                                    stored.getParts(i),
                                    data.body().get(piece++))
                            .decode());
                }
                levels.add(parts.isEmpty() ? Optional.empty() : Optional.of(format.fromParts(level.shape(), parts)));
            }
            return MultiresTensor.of(description.grid(), format, levels);
        } catch (IllegalArgumentException e) {
            String reason = String.valueOf(e.getMessage()).replaceAll("\\p{C}", "?");
            throw CodecException.corrupt("its parts do not make a " + format.id() + " tensor (" + reason + ")");
        }
    }
}
