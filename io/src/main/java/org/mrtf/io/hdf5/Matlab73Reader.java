package org.mrtf.io.hdf5;

import io.jhdf.api.Dataset;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Transposition;
import org.mrtf.io.core.Variable;

/** Reads MATLAB 7.3 files: HDF5, with the modes of each array reversed and a group for each struct. */
public final class Matlab73Reader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        return Input.guarded(() -> {
            Datasets datasets = new Datasets(input);
            Map<String, Variable> variables = new LinkedHashMap<>();
            datasets.byPath().forEach((path, dataset) -> {
                // Groups such as #refs# hold the insides of cell arrays and objects.
                if (!path.startsWith("#")) {
                    Variable variable = variable(datasets, path.replace('/', '.'), dataset);
                    variables.put(variable.name(), variable.name().contains(".") ? variable.demoted() : variable);
                }
            });
            return List.copyOf(variables.values());
        });
    }

    private static Variable variable(Datasets datasets, String name, Dataset dataset) {
        if (dataset.getParent().getAttribute("MATLAB_sparse") != null) {
            return Variable.unsupported(
                    name.replaceFirst("\\.[^.]*$", ""), new long[] {2, 2}, "is sparse; save it with full(), or as -v7");
        }
        Map<String, Object> attributes = Datasets.attributes(dataset);
        String className = String.valueOf(attributes.getOrDefault("MATLAB_class", "double"));
        if (!className.matches("double|single|logical|u?int\\d+")) {
            return Variable.notNumeric(name, className.equals("char") ? "text" : "a MATLAB " + className + " array");
        }
        if (attributes.containsKey("MATLAB_empty")) {
            return Variable.empty(name);
        }
        Variable stored = datasets.variable(
                name,
                dataset,
                info -> className.equals("logical") && info.type().bytes() == 1
                        ? ArrayInfo.of(info.shape(), ValueType.BOOL)
                        : info);
        if (!(stored instanceof Variable.Array array)) {
            return stored;
        }
        int[] reversal = Transposition.reversal(array.info().shape().modes());
        return Variable.of(
                name,
                ArrayInfo.of(
                        array.info().shape().permute(reversal), array.info().type()),
                () -> array.loader().load().permute(reversal));
    }
}
