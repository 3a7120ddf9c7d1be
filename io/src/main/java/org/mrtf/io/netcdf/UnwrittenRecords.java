package org.mrtf.io.netcdf;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Region;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.io.core.Blocks;

/** Extends a NetCDF-4 variable that is shorter than its unlimited dimensions, with its fill value. */
final class UnwrittenRecords {
    private UnwrittenRecords() {}

    static DatasetVariable padded(DatasetVariable variable, List<Long> sizes) {
        return variable.withValues(variable.type(), sizes, () -> {
            Optional<ArraySource> written = variable.count() == 0 ? Optional.empty() : Optional.of(variable.open());
            ArrayInfo stored = written.map(ArraySource::info).orElseGet(() -> {
                List<Long> ones = Collections.nCopies(sizes.size(), 1L);
                Shape one = variable.withValues(variable.type(), ones, variable::open)
                        .cellShape();
                return ArrayInfo.of(one, variable.type().cellType());
            });
            long[] shape = stored.shape().sizes();
            IntStream.range(0, sizes.size()).forEach(mode -> shape[mode] = sizes.get(mode));
            ArrayInfo info = ArrayInfo.of(Shape.of(shape), stored.type())
                    .withGapsOf(stored)
                    .withPacking(stored.packing());
            long fill = fillBits(variable);
            Function<Region, TypedArray> reader = region -> {
                TypedArray values = TypedArray.zeros(region.shape(), info.type());
                IntStream.range(0, values.count()).forEach(i -> values.setBits(i, fill));
                written.ifPresent(array -> region.intersect(Region.all(stored.shape()))
                        .ifPresent(part ->
                                array.read(part).copy(Region.all(part.shape()), values, part.relativeTo(region))));
                return values;
            };
            return new ArrayView(info, Blocks.ones(shape.length), reader, () -> written.ifPresent(ArraySource::close));
        });
    }

    private static long fillBits(DatasetVariable variable) {
        if (variable.type().isComposite()) {
            return variable.type().cells() == 1
                    ? variable.text(Conventions.FILL)
                            .orElse("")
                            .chars()
                            .findFirst()
                            .orElse(0)
                    : 0;
        }
        return variable.storage()
                .fillBits()
                .orElseGet(() -> DefaultFills.of(variable.type().cellType()).orElse(0));
    }
}
