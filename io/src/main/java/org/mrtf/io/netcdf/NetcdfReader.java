package org.mrtf.io.netcdf;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Layout;
import org.mrtf.io.core.Variable;
import org.mrtf.io.netcdf.NetcdfHeader.Dimension;
import org.mrtf.io.netcdf.NetcdfHeader.Entry;

/** Reads NetCDF-3 files. */
public final class NetcdfReader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        NetcdfHeader header = new NetcdfHeader(input);
        List<Entry> recorded =
                header.entries().stream().filter(Entry::hasRecords).toList();
        // Records interleave their variables, each padded to four bytes unless it is alone.
        long recordBytes = recorded.stream()
                .mapToLong(entry -> recorded.size() == 1 ? entry.sliceBytes() : (entry.sliceBytes() + 3) / 4 * 4)
                .reduce(0, Math::addExact);
        long records = header.records() == -1 && !recorded.isEmpty()
                ? (input.size() - recorded.get(0).begin()) / recordBytes
                : header.records();
        Map<String, Variable> bare = new LinkedHashMap<>();
        Set<String> auxiliary = new HashSet<>();
        for (Entry entry : header.entries()) {
            bare.put(entry.name(), variable(input, entry, records, recordBytes));
            auxiliary.addAll(Conventions.references(entry.attributes()));
            entry.dimensions().forEach(dimension -> auxiliary.add(dimension.name()));
        }
        List<Variable> variables = new ArrayList<>();
        for (Variable variable : bare.values()) {
            if (auxiliary.contains(variable.name())) {
                variables.add(variable.demoted());
            } else {
                variables.add(variable instanceof Variable.Array array ? withAxes(array, bare) : variable);
            }
        }
        return variables;
    }

    private static Variable withAxes(Variable.Array array, Map<String, Variable> all) throws IOException {
        ArrayInfo info = array.info();
        for (int mode = 0; mode < info.shape().modes(); mode++) {
            Variable coordinate = all.get(info.axisNames().get(mode));
            if (coordinate != null) {
                info = Conventions.withAxis(info, mode, coordinate);
            }
        }
        return Variable.of(array.name(), info, array.loader());
    }

    private static Variable variable(Input input, Entry entry, long records, long recordBytes) {
        if (entry.type() == ValueType.BOOL) {
            return Variable.notNumeric(entry.name(), "text");
        }
        if (entry.hasRecords() && records == 0) {
            return Variable.empty(entry.name());
        }
        Shape shape = Shape.of(entry.dimensions().stream()
                .mapToLong(dimension -> dimension.length() == 0 ? records : dimension.length())
                .toArray());
        ArrayInfo info = Conventions.describe(
                ArrayInfo.of(shape, entry.type())
                        .withAxisNames(
                                entry.dimensions().stream().map(Dimension::name).toList()),
                entry.attributes());
        Layout layout = Layout.rowMajor(info, ByteOrder.BIG_ENDIAN, entry.begin());
        Cells cells = (entry.hasRecords() ? layout.withOuterStride(recordBytes) : layout).cells(input);
        return Variable.of(entry.name(), info, () -> cells);
    }
}
