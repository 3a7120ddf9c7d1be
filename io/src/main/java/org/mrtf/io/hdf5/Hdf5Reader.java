package org.mrtf.io.hdf5;

import io.jhdf.api.Dataset;
import io.jhdf.exceptions.HdfException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Variable;
import org.mrtf.io.netcdf.Conventions;

/** Reads HDF5 files, and NetCDF-4 files, whose dimensions are HDF5's dimension scales. */
public final class Hdf5Reader implements ArrayReader {
    private static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable";

    /** A dimension scale; a NetCDF dimension without coordinates has only a name. */
    private record Scale(String name, Optional<Variable> coordinates) {}

    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        return Input.guarded(() -> variables(new Datasets(input)));
    }

    private static List<Variable> variables(Datasets datasets) throws IOException {
        Map<Variable, Dataset> bare = new LinkedHashMap<>();
        Map<Long, Scale> scales = new HashMap<>();
        Set<String> auxiliary = new HashSet<>();
        datasets.byPath().forEach((path, dataset) -> {
            Map<String, Object> attributes;
            try {
                attributes = Datasets.attributes(dataset);
            } catch (HdfException e) {
                // One of them may be a packing, so the values alone would mislead.
                String reason =
                        "has an attribute that is damaged or too new to read; save it with libver='v110' or older";
                bare.put(Variable.unsupported(path, dataset.getDimensionsAsLong(), reason), dataset);
                return;
            }
            Optional<Variable> variable = String.valueOf(attributes.get("NAME")).startsWith(BARE_DIMENSION)
                    ? Optional.empty()
                    : Optional.of(datasets.variable(
                            path.replace("_nc4_non_coord_", ""),
                            dataset,
                            info -> Conventions.describe(info, attributes)));
            variable.ifPresent(present -> bare.put(present, dataset));
            if ("DIMENSION_SCALE".equals(attributes.get("CLASS"))) {
                scales.put(dataset.getAddress(), new Scale(dataset.getName(), variable));
                auxiliary.add(path);
            }
            Conventions.references(attributes)
                    .forEach(name -> auxiliary.add(path.substring(0, path.lastIndexOf('/') + 1) + name));
        });
        List<Variable> variables = new ArrayList<>();
        for (Map.Entry<Variable, Dataset> entry : bare.entrySet()) {
            Variable variable = entry.getKey();
            if (variable instanceof Variable.Array array) {
                variable = Variable.of(array.name(), withAxes(array.info(), entry.getValue(), scales), array.loader());
            }
            variables.add(auxiliary.contains(variable.name()) ? variable.demoted() : variable);
        }
        return variables;
    }

    private static ArrayInfo withAxes(ArrayInfo bare, Dataset dataset, Map<Long, Scale> scales) throws IOException {
        ArrayInfo info = bare;
        Object[] labels = perMode(dataset, "DIMENSION_LABELS");
        Object[] attached = perMode(dataset, "DIMENSION_LIST");
        List<String> names = new ArrayList<>();
        for (int mode = 0; mode < labels.length; mode++) {
            Scale scale = attached[mode] instanceof long[] addresses && addresses.length > 0
                    ? scales.get(addresses[0])
                    : null;
            names.add(
                    labels[mode] instanceof String label && !label.isEmpty()
                            ? label
                            : scale == null ? "" : scale.name());
            if (scale != null && scale.coordinates().isPresent()) {
                info = Conventions.withAxis(info, mode, scale.coordinates().get());
            }
        }
        return names.stream().allMatch(String::isEmpty) ? info : info.withAxisNames(names);
    }

    private static Object[] perMode(Dataset dataset, String name) {
        int modes = dataset.getDimensionsAsLong().length;
        var attribute = dataset.getAttribute(name);
        return attribute != null && attribute.getData() instanceof Object[] values && values.length == modes
                ? values
                : new Object[modes];
    }
}
