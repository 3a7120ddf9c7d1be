package org.mrtf.io.netcdf;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.LazyArray;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.netcdf.NetcdfHeader.Entry;
import org.mrtf.io.netcdf.NetcdfHeader.Extent;

/** Reads NetCDF-3 files. */
public final class NetcdfReader implements DatasetReader {
    @Override
    public Inventory inventory(Input input) throws IOException {
        NetcdfHeader header = new NetcdfHeader(input);
        List<Entry> recorded =
                header.entries().stream().filter(Entry::hasRecords).toList();
        // Records interleave their variables, each padded to four bytes unless it is alone.
        long recordBytes = recorded.stream()
                .mapToLong(entry -> recorded.size() == 1 ? entry.sliceBytes() : (entry.sliceBytes() + 3) / 4 * 4)
                .reduce(0, Math::addExact);
        long records = header.records() != -1
                ? header.records()
                : recorded.isEmpty() ? 0 : (input.size() - recorded.get(0).begin()) / recordBytes;
        List<DatasetItem> items = new ArrayList<>(List.of(new Group("", header.globals())));
        header.extents().forEach(extent -> items.add(dimension(extent, records)));
        header.entries().forEach(entry -> items.add(variable(input, entry, records, recordBytes)));
        return CfInventory.of(Dataset.of(Dataset.Model.NETCDF3, items), true, List.of());
    }

    private static Dimension dimension(Extent extent, long records) {
        boolean unlimited = extent.length() == 0;
        return new Dimension(pathOf(extent.name()), unlimited ? records : extent.length(), unlimited);
    }

    /** The library allows no slash in a name, but other writers do. */
    private static String pathOf(String name) {
        return Dataset.isLegalPath(name) ? name : Metadata.legalName(name);
    }

    private static DatasetVariable variable(Input input, Entry entry, long records, long recordBytes) {
        List<Dimension> dimensions = entry.dimensions().stream()
                .map(extent -> dimension(extent, records))
                .toList();
        ElementType type = NetcdfHeader.elementOf(entry.type());
        DatasetVariable variable = DatasetVariable.empty(
                pathOf(entry.name()),
                type,
                dimensions.stream().map(Dimension::size).toList());
        if (variable.count() > 0) {
            ArrayInfo info = ArrayInfo.of(variable.cellShape(), type.cellType());
            Layout layout = Layout.rowMajor(info, ByteOrder.BIG_ENDIAN, entry.begin());
            Cells cells = (entry.hasRecords() ? layout.withOuterStride(recordBytes) : layout).cells(input);
            variable = variable.withValues(() -> new LazyArray(input, info, () -> cells));
        }
        // NetCDF-3 has no way to turn the default fill value off, which for bytes NetCDF-4 has.
        boolean filled = entry.type().bytes() == 1
                && !type.isComposite()
                && !entry.attributes().containsKey("_FillValue");
        return variable.withDimensions(dimensions.stream().map(Dimension::path).toList())
                .withAttributes(entry.attributes())
                .withStorage(StorageProperties.NONE.withFillBits(
                        filled ? DefaultFills.of(entry.type()) : OptionalLong.empty()));
    }
}
