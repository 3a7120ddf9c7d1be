package org.mrtf.io.netcdf;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Progress;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.core.DatasetWriter;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.hdf5.Hdf5Encoder;

/** Writes NetCDF-4 where the source was that or the content needs it, and otherwise NetCDF-3, which more readers open. */
public final class NetcdfWriter implements DatasetWriter {
    /** NetCDF has no complex type, but its libraries take a compound of r and i for one. */
    @Override
    public boolean holdsComplex() {
        return true;
    }

    @Override
    public boolean records(ArrayInfo info) {
        return !info.isMasked() && info.packing().mode().isEmpty();
    }

    @Override
    public ValueType storedType(ArrayInfo info) {
        return storedType(info.type());
    }

    private static ValueType storedType(ValueType type) {
        return type == ValueType.BOOL ? ValueType.INT8 : Conversion.common(type);
    }

    @Override
    public boolean holdsDescriptions() {
        return true;
    }

    @Override
    public boolean holds(Dataset dataset, DatasetItem item) {
        return !(item instanceof Link) || dataset.model() == Dataset.Model.NETCDF4;
    }

    @Override
    public void write(Dataset source, Output output) throws IOException {
        boolean enhanced = source.model() == Dataset.Model.NETCDF4
                || output.path().toString().toLowerCase(Locale.ROOT).endsWith(".nc4");
        Dataset dataset =
                switch (source.model()) {
                    case ARRAYS -> Netcdf4Decoding.convert(ArrayAttributes.spelledOut(source));
                    case HDF5 -> Netcdf4Decoding.convert(source);
                    case NETCDF3, NETCDF4 -> source;
                };
        // Only NetCDF's own default fill value may go without saying: xarray would not mask one that a user declared.
        boolean implicit = source.model() != Dataset.Model.ARRAYS;
        List<DatasetItem> items = new ArrayList<>();
        for (DatasetItem item : dataset.items()) {
            if (item instanceof DatasetVariable variable) {
                DatasetVariable declared = Conventions.declaring(withLegalType(variable), implicit);
                items.add(declared.withAttributes(legal(declared.attributes(), enhanced)));
            } else {
                items.add(
                        item instanceof Group group
                                ? new Group(group.path(), legal(group.attributes(), enhanced))
                                : item);
            }
        }
        Dataset legal = dataset.withItems(dataset.model(), items);
        boolean classic = !enhanced && ClassicEncoder.fits(legal);
        FileChannel file = output.open();
        try {
            write(legal.map(variable -> DefaultFills.watched(variable, classic)), classic, file, output.progress());
        } catch (DefaultFills.Collision rare) {
            for (int i = 0; i < items.size(); i++) {
                if (items.get(i) instanceof DatasetVariable variable) {
                    items.set(i, DefaultFills.withoutCollision(variable, classic));
                }
            }
            Dataset safe = legal.withItems(legal.model(), items);
            write(safe, classic && ClassicEncoder.fits(safe), file.truncate(0), output.progress());
        }
    }

    private static void write(Dataset dataset, boolean classic, FileChannel file, Progress progress)
            throws IOException {
        if (classic) {
            new ClassicEncoder(dataset).write(file, progress);
        } else {
            new Hdf5Encoder(Netcdf4Encoding.encode(dataset), file, true).write(progress);
        }
    }

    /** Text of more than one character has any length in NetCDF. */
    private static DatasetVariable withLegalType(DatasetVariable variable) {
        if (!(variable.type() instanceof ElementType.FixedText text)) {
            return variable;
        }
        ElementType type = text.cells() == 1 ? ElementType.FixedText.CHAR : new ElementType.VariableText(true);
        return variable.withValues(type, variable.sizes(), variable::open);
    }

    private static Map<String, AttributeValue> legal(Map<String, AttributeValue> attributes, boolean enhanced) {
        Map<String, AttributeValue> legal = new LinkedHashMap<>();
        attributes.forEach(
                (name, value) -> legal.put(enhanced ? name : Metadata.legalName(name), legal(value, enhanced)));
        return legal;
    }

    /** An attribute of NetCDF is a vector, or one text. */
    private static AttributeValue legal(AttributeValue value, boolean enhanced) {
        Optional<List<Long>> sizes = value.sizes();
        if (value.type() instanceof ElementType.Numeric && value.numbers().isPresent()) {
            TypedArray numbers = value.numbers().get();
            return AttributeValue.of(Conversion.cast(numbers, storedType(numbers.type())));
        }
        if (sizes.isPresent() && sizes.get().size() > 1) {
            long count = sizes.get().stream().reduce(1L, Math::multiplyExact);
            return AttributeValue.of(value.type(), List.of(count), value.bytes());
        }
        return !enhanced
                        && value.type() instanceof ElementType.VariableText
                        && value.texts().size() == 1
                ? AttributeValue.of(value.texts().get(0))
                : value;
    }
}
