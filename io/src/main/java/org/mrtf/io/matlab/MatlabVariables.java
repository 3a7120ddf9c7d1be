package org.mrtf.io.matlab;

import java.util.Arrays;
import java.util.List;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.Omission;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.TextCells;
import org.mrtf.io.core.Variable;

/** Collects the variables of a MATLAB file of any version. A struct is a group, whose fields are named {@code s.field}. */
public final class MatlabVariables {
    public static final String COMPLEX_AND_SPARSE = "is sparse and complex; save it with full()";

    private final Input input;
    private final Inventory.Builder found;

    public MatlabVariables(Input input) {
        this.input = input;
        this.found = new Inventory.Builder(input);
    }

    /** The type of the values of a numeric class. */
    public static ValueType typeOf(String className) {
        return switch (className) {
            case "logical" -> ValueType.BOOL;
            case "double" -> ValueType.FLOAT64;
            case "single" -> ValueType.FLOAT32;
            default -> ValueType.named(className);
        };
    }

    private static String pathOf(String name) {
        return name.replace('.', '/');
    }

    public void add(Variable variable) {
        found.add(pathOf(variable.name()), variable.name().contains(".") ? variable.demoted() : variable);
    }

    public void addSparse(Variable variable) {
        add(variable);
        found.omit(new Omission(pathOf(variable.name()), "is sparse, and is kept as a full matrix", false));
    }

    public void addObject(String name, String className) {
        found.omit(
                new Omission(pathOf(name), "is an object of class " + className + ", and is kept as a struct", false));
    }

    public void addEmpty(String name, String className, long[] sizes) {
        boolean text = className.equals("char");
        found.add(
                text ? Variable.notNumeric(name, "text") : Variable.empty(name),
                DatasetVariable.empty(
                        pathOf(name),
                        text ? new ElementType.VariableText(true) : new ElementType.Numeric(typeOf(className)),
                        text ? List.of(0L) : Arrays.stream(sizes).boxed().toList()));
    }

    /** Adds characters as uint16 cells. Each row is a text, and a single row is a scalar. */
    public void addText(String name, Shape shape, Variable.Loader loader) {
        Shape kept = shape.modes() == 2 && shape.size(0) == 1 ? Shape.of(shape.size(1)) : shape;
        found.add(
                Variable.notNumeric(name, "text"),
                TextCells.variable(
                        pathOf(name),
                        input,
                        ArrayInfo.of(kept, ValueType.UINT16),
                        () -> loader.load().reshape(shape, kept)));
    }

    /** A lone matrix is taken for an array, so that there is nothing to say of how it was stored. */
    public Inventory inventory() {
        Inventory all = found.build();
        return all.variables().size() > 1
                ? all
                : all.withDataset(all.dataset()
                        .withOmissions(all.dataset().omissions().stream()
                                .filter(Omission::isVariable)
                                .toList()));
    }
}
