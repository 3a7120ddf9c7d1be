package org.mrtf.codec;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Part;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException.Kind;
import org.mrtf.codec.container.MemoryBudget;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.corrections.Clamp;
import org.mrtf.codec.corrections.CodedCells;
import org.mrtf.codec.corrections.DenseCorrections;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.direct.DirectValues;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Schema;

/** Turns a tile's checked message and its data into a {@link DecodedTile}. */
record TileDecoder(Schema.Tile message, TileDescription description, TileData data, ValueType type, Limits limits) {
    DecodedTile decode(BaseFormats formats, int upToLevel) {
        if (upToLevel < 0) {
            throw new MrtfException("there is no level " + upToLevel + "; the coarsest is level 0");
        }
        Shape shape = description.grid().shape();
        boolean whole = upToLevel >= description.grid().depth();
        boolean stepped = whole && message.hasCorrections();
        // What the message tells is counted first, so that a file over the limit is refused before any long work.
        MemoryBudget memory = new MemoryBudget(limits::check);
        memory.take(description.isDirect() ? DirectValues.memory(message.getDirect(), shape, type) : 0);
        memory.take(stepped ? DenseCorrections.memory(message.getCorrections(), shape) : 0);
        memory.take(message.hasGaps() ? CodedCells.memory(message.getGaps(), shape) : 0);
        memory.take(whole && message.hasReplacements() ? CodedCells.memory(message.getReplacements(), shape) : 0);
        memory.take(description.hasUnmaskedGaps() ? CodedCells.memory(message.getUnmaskedGaps(), shape) : 0);
        MultiresTensor tensor = description.isDirect() ? null : tensor(formats, upToLevel, memory);

        ExactCells gaps = patch(message.hasGaps(), message.getGaps(), data.gaps(), memory);
        ByteString afterGaps = data.gaps().substring((int) TileData.total(CodedCells.lengths(message.getGaps())));
        ExactCells unmasked = patch(description.hasUnmaskedGaps(), message.getUnmaskedGaps(), afterGaps, memory);
        ExactCells replacements =
                patch(whole && message.hasReplacements(), message.getReplacements(), data.replacements(), memory);
        TypedArray direct = description.isDirect() ? direct(gaps) : null;
        DenseCorrections steps = stepped
                ? DenseCorrections.decode(message.getCorrections(), data.corrections(), shape, gaps.cells())
                : null;
        return new DecodedTile(description, type, tensor, direct, steps, replacements, new Gaps(gaps, unmasked, null));
    }

    private TypedArray direct(ExactCells gaps) {
        Shape shape = description.grid().shape();
        TypedArray values = new DirectValues(message.getDirect(), data.body().get(0)).decode(shape, type, gaps.cells());
        Clamp clamp = description.clamp();
        if (clamp != null) {
            // Verbatim values are a view of the file's bytes.
            values = description.isVerbatim() ? values.slice(Region.all(shape)) : values;
            clamp.applyTo(values);
        }
        return values;
    }

    private ExactCells patch(boolean wanted, Schema.Patch patch, ByteString bytes, MemoryBudget memory) {
        return wanted
                ? new CodedCells(patch, bytes).decode(description.grid().shape(), type, memory)
                : ExactCells.EMPTY;
    }

    private MultiresTensor tensor(BaseFormats formats, int upToLevel, MemoryBudget memory) {
        for (int k = 0; k <= Math.min(upToLevel, description.grid().depth()); k++) {
            memory.take(Double.BYTES * description.levels().get(k).numbers());
        }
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
