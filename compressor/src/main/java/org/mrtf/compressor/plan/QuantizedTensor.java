package org.mrtf.compressor.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.BaseFormat;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedPart;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.blocks.KnownValues;
import org.mrtf.compressor.measure.Deviation;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;

/** A multiresolution tensor whose parts are all quantised and coded. */
public final class QuantizedTensor {
    private final Grid grid;
    private final BaseFormat format;
    private final List<List<EncodedPart>> levels;
    private final Measurement measurement;
    private final long bytes;
    private final @Nullable MultiresTensor decoded;

    QuantizedTensor(
            Grid grid,
            BaseFormat format,
            List<List<EncodedPart>> levels,
            Measurement measurement,
            @Nullable MultiresTensor decoded) {
        this.decoded = decoded;
        this.grid = grid;
        this.format = format;
        this.levels = levels;
        this.measurement = measurement;
        this.bytes = toTile(ValueType.FLOAT64).byteSize();
    }

    /** The absolute error: measured if an error was asked for, and estimated if a size or a step was. */
    public double error() {
        return measurement.error();
    }

    /** What the caller's measure found on these very values. */
    public Optional<Deviation> deviation() {
        return measurement.deviation();
    }

    /** This tensor with what a reader will get of it, which must not change afterwards. */
    QuantizedTensor withDecoded(MultiresTensor values) {
        return new QuantizedTensor(grid, format, levels, measurement, values);
    }

    /** The size of the tile. */
    public long bytes() {
        return bytes;
    }

    public EncodedTile toTile(ValueType type) {
        return EncodedTile.ofParts(grid, format.id(), levels, type).withKnown(new KnownValues(decoded, null));
    }

    /** Decodes what a reader will get. */
    public MultiresTensor tensor() {
        List<Optional<BaseTensor>> read = new ArrayList<>();
        for (int k = 0; k < levels.size(); k++) {
            read.add(
                    levels.get(k).isEmpty()
                            ? Optional.empty()
                            : Optional.of(format.fromParts(
                                    grid.shape(k),
                                    levels.get(k).stream()
                                            .map(EncodedPart::decode)
                                            .toList())));
        }
        return MultiresTensor.of(grid, format, read);
    }
}
