package org.mrtf.codec;

import java.util.ArrayList;
import java.util.List;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException.Kind;
import org.mrtf.codec.blocks.KnownValues;
import org.mrtf.codec.container.CosineModes;
import org.mrtf.codec.container.HeaderMessage;
import org.mrtf.codec.container.MemoryBudget;
import org.mrtf.codec.container.Payload;
import org.mrtf.codec.container.ReadGuard;
import org.mrtf.codec.container.TileData;
import org.mrtf.codec.corrections.CodedCells;
import org.mrtf.codec.corrections.DenseCorrections;
import org.mrtf.codec.corrections.ExactCells;
import org.mrtf.codec.direct.DirectValues;
import org.mrtf.codec.integers.LazyIntegers;
import org.mrtf.codec.mapping.ValueMap;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Schema;

/** Turns a tile's checked message and its data into a {@link DecodedTile}. */
record TileDecoder(
        Schema.Tile message,
        TileDescription description,
        TileData data,
        KnownValues known,
        ValueType type,
        Limits limits) {
    /** Decodes everything now, so that any fault shows now. */
    DecodedTile decode(BaseFormats formats, int upToLevel) {
        return open(formats, upToLevel, ReadGuard.NONE).complete();
    }

    /** Decodes the gaps and replacements, and leaves the rest for the reads that need it. */
    DecodedTile open(BaseFormats formats, int upToLevel, ReadGuard guard) {
        return open(formats, upToLevel, guard, new MemoryBudget(limits::check));
    }

    private DecodedTile open(BaseFormats formats, int upToLevel, ReadGuard guard, MemoryBudget memory) {
        requireLevel(upToLevel);
        Shape shape = description.grid().shape();
        boolean whole = upToLevel >= description.grid().depth();
        boolean stepped = whole && message.hasCorrections();
        // What the message tells is counted first, so that a file over the limit is refused before any long work.
        memory.take(message.hasDirect() ? DirectValues.memory(message.getDirect(), shape, type) : 0);
        memory.take(stepped ? DenseCorrections.memory(message.getCorrections(), shape) : 0);
        memory.take(message.hasGaps() ? CodedCells.memory(message.getGaps(), shape) : 0);
        memory.take(whole && message.hasReplacements() ? CodedCells.memory(message.getReplacements(), shape) : 0);
        memory.take(description.hasUnmaskedGaps() ? CodedCells.memory(message.getUnmaskedGaps(), shape) : 0);
        StoredTensor tensor = message.hasTensor() ? tensor(formats, upToLevel, memory, guard) : null;
        MappedValues mapped = description
                .inner()
                .map(inner -> mapped(inner, formats, upToLevel, memory, guard))
                .orElse(null);

        ExactCells gaps = patch(message.hasGaps(), message.getGaps(), data.gaps(), memory);
        int gapBytes = (int) TileData.total(CodedCells.lengths(message.getGaps()));
        Payload afterGaps = data.gaps().slice(gapBytes, data.gaps().size());
        ExactCells unmasked = patch(description.hasUnmaskedGaps(), message.getUnmaskedGaps(), afterGaps, memory);
        ExactCells replacements =
                patch(whole && message.hasReplacements(), message.getReplacements(), data.replacements(), memory);
        LazyIntegers direct = message.hasDirect() ? direct(gaps, guard) : null;
        DenseCorrections steps = stepped ? corrections(gaps, guard) : null;
        return new DecodedTile(
                description, type, tensor, direct, mapped, steps, replacements, new Gaps(gaps, unmasked, null));
    }

    /** What is known of a mapped tile's pieces is known of the tile inside it. */
    private MappedValues mapped(
            TileDescription inner, BaseFormats formats, int upToLevel, MemoryBudget memory, ReadGuard guard) {
        Schema.Mapped mapped = message.getMapped();
        TileData innerData = TileData.split(data.body().get(0), inner.dataLengths());
        ValueType innerType = HeaderMessage.type(mapped.getInnerType(), mapped.getInnerTypeValue());
        return new MappedValues(
                new TileDecoder(inner.message(), inner, innerData, known, innerType, limits)
                        .open(formats, upToLevel, guard, memory),
                ValueMap.decode(mapped, data.body().get(1).bytes(), inner.grid().shape(), memory));
    }

    static void requireLevel(int level) {
        if (level < 0) {
            throw new MrtfException("there is no level " + level + "; the coarsest is level 0");
        }
    }

    private LazyIntegers direct(ExactCells gaps, ReadGuard guard) {
        TypedArray values = known.integers();
        return values != null
                ? LazyIntegers.of(values)
                : DirectValues.open(
                        message.getDirect(),
                        data.body().get(0),
                        description.grid().shape(),
                        type,
                        gaps.cells(),
                        guard);
    }

    private DenseCorrections corrections(ExactCells gaps, ReadGuard guard) {
        TypedArray counts = known.integers();
        return counts != null
                ? new DenseCorrections(message.getCorrections().getStep(), LazyIntegers.of(counts))
                : DenseCorrections.open(
                        message.getCorrections(),
                        data.corrections(),
                        description.grid().shape(),
                        gaps.cells(),
                        guard);
    }

    private ExactCells patch(boolean wanted, Schema.Patch patch, Payload bytes, MemoryBudget memory) {
        return wanted
                ? new CodedCells(patch, bytes.bytes()).decode(description.grid().shape(), type, memory)
                : ExactCells.EMPTY;
    }

    private StoredTensor tensor(BaseFormats formats, int upToLevel, MemoryBudget memory, ReadGuard guard) {
        MultiresTensor decoded = known.tensor();
        if (decoded != null && upToLevel >= description.grid().depth()) {
            return StoredTensor.of(decoded);
        }
        for (int k = 0; k <= Math.min(upToLevel, description.grid().depth()); k++) {
            memory.take(Double.BYTES * description.levels().get(k).numbers());
        }
        memory.take(CosineModes.memory(description.grid()));
        BaseFormat format;
        try {
            format = formats.get(message.getTensor().getFormat());
        } catch (MrtfException e) {
            throw CodecException.of(Kind.MISSING_FORMAT, e.getMessage() + "");
        }
        List<List<EncodedPart>> levels = new ArrayList<>();
        int piece = 0;
        for (LevelDescription level : description.levels()) {
            Schema.Level stored = message.getTensor().getLevels(levels.size());
            List<EncodedPart> parts = new ArrayList<>();
            for (int i = 0; levels.size() <= upToLevel && i < stored.getPartsCount(); i++) {
                parts.add(new EncodedPart(
                        level.parts().get(i), stored.getParts(i), data.body().get(piece++)));
            }
            levels.add(parts);
        }
        return new StoredTensor(description.grid(), format, levels, guard);
    }
}
