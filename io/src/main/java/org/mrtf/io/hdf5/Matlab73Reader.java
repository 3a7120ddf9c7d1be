package org.mrtf.io.hdf5;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.io.core.Cells;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.Transposition;
import org.mrtf.io.core.Variable;
import org.mrtf.io.matlab.MatlabVariables;
import org.mrtf.io.matlab.SparseColumns;

/** Reads MATLAB 7.3 files: HDF5, with the modes of each array reversed and a group for each struct. */
public final class Matlab73Reader implements DatasetReader {
    @Override
    public Inventory inventory(Input input) throws IOException {
        Hdf5Tree tree = Input.guarded(() -> new Hdf5Tree(input));
        Dataset stored = tree.dataset();
        MatlabVariables found = new MatlabVariables(input);
        Set<String> sparse = new HashSet<>();
        for (DatasetItem item : stored.items()) {
            String name = item.path().replace('/', '.');
            // Groups such as #refs# hold the insides of cell arrays and objects.
            if (name.startsWith("#") || sparse.contains(item.parent())) {
                continue;
            }
            if (item instanceof DatasetItem.Group group && group.attributes().containsKey("MATLAB_sparse")) {
                sparse.add(group.path());
                addSparse(found, name, group, stored);
            } else if (item instanceof DatasetVariable variable) {
                add(found, name, variable);
            }
        }
        for (Variable other : tree.unreadable()) {
            if (other instanceof Variable.Unreadable unreadable && !other.name().startsWith("#")) {
                String reason = unreadable.reason().replace(StoredType.REFERENCES, "a MATLAB cell or struct array");
                found.add(new Variable.Unreadable(other.name().replace('/', '.'), reason, other.prominence()));
            }
        }
        return found.inventory();
    }

    private static void add(MatlabVariables found, String name, DatasetVariable variable) {
        String className = classOf(variable.attributes());
        boolean text = className.equals("char");
        if (!text && !className.matches("double|single|logical|u?int\\d+")) {
            found.add(Variable.notNumeric(name, "a MATLAB " + className + " array"));
            return;
        }
        if (variable.attributes().containsKey("MATLAB_empty") || variable.count() == 0) {
            // An empty array holds its sizes in place of its values.
            long[] sizes = variable.count() == 0 ? new long[2] : integers(variable);
            found.addEmpty(name, className, sizes);
            return;
        }
        int[] reversal = Transposition.reversal(variable.sizes().size());
        Shape stored =
                Shape.of(variable.sizes().stream().mapToLong(Long::longValue).toArray());
        Shape shape = stored.permute(reversal);
        if (variable.type().isComposite()) {
            found.add(
                    variable.type() instanceof ElementType.Complex
                            ? complex(name, variable, reversal)
                            : Variable.notNumeric(name, "text"));
            return;
        }
        ValueType own = variable.type().cellType();
        ValueType type = className.equals("logical") && own.bytes() == 1 ? ValueType.BOOL : own;
        Variable.Loader loader = () -> {
            Cells cells = ArrayView.described(variable.open(), ArrayInfo.of(stored, type))::read;
            return cells.permute(reversal);
        };
        if (text) {
            found.addText(name, shape, loader);
        } else {
            found.add(Variable.of(name, ArrayInfo.of(shape, type), loader));
        }
    }

    /** The modes are reversed, but the components stay last. */
    private static Variable complex(String name, DatasetVariable variable, int[] reversal) {
        int[] order = Arrays.copyOf(reversal, reversal.length + 1);
        order[reversal.length] = reversal.length;
        ArrayInfo info = ArrayInfo.of(
                variable.cellShape().permute(order), variable.type().cellType());
        return Variable.of(name, info.withComplex(true), () -> {
            Cells cells = variable.open()::read;
            return cells.permute(order);
        });
    }

    /** A sparse matrix is a group of its values, their rows and the start of each column; only the last is never absent. */
    private static void addSparse(MatlabVariables found, String name, DatasetItem.Group group, Dataset stored) {
        List<DatasetVariable> parts = new ArrayList<>();
        List.of("jc", "ir", "data")
                .forEach(part -> stored.find(group.path() + "/" + part).ifPresent(parts::add));
        long rows = group.attributes().entrySet().stream()
                .filter(attribute -> attribute.getKey().equals("MATLAB_sparse"))
                .flatMap(attribute -> attribute.getValue().numbers().stream())
                .mapToLong(count -> count.bits(0))
                .sum();
        long[] sizes = {rows, parts.get(0).count() - 1};
        String className = classOf(group.attributes());
        if (parts.stream().anyMatch(part -> part.type().isComposite())) {
            found.add(Variable.unsupported(name, sizes, MatlabVariables.COMPLEX_AND_SPARSE));
        } else if (sizes[0] == 0 || sizes[1] == 0) {
            found.addEmpty(name, className, sizes);
        } else {
            ValueType type = MatlabVariables.typeOf(className);
            found.addSparse(Variable.of(
                    name,
                    ArrayInfo.of(Shape.of(sizes), type),
                    () -> parts.size() < 3
                            ? region -> TypedArray.zeros(region.shape(), type)
                            : new SparseColumns(all(parts.get(0)), all(parts.get(1)), all(parts.get(2)), type)));
        }
    }

    private static String classOf(Map<String, AttributeValue> attributes) {
        AttributeValue name = attributes.get("MATLAB_class");
        return name == null ? "double" : name.toString();
    }

    private static long[] integers(DatasetVariable variable) {
        return Arrays.stream(all(variable).toDense().toArray())
                .mapToLong(value -> (long) value)
                .toArray();
    }

    private static TypedArray all(DatasetVariable variable) {
        try (ArraySource array = variable.open()) {
            return array.readAll();
        }
    }
}
