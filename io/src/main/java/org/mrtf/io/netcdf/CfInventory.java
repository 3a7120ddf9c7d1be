package org.mrtf.io.netcdf;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.Omission;
import org.mrtf.api.internal.ArrayDescriber;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.api.internal.CfReferences;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.Variable;

/** Applies the {@link Conventions} to the variables of a NetCDF or HDF5 file, and ranks them as candidates for one array. */
public final class CfInventory {
    private CfInventory() {}

    /**
     * The inventory of a file's variables as they are stored.
     *
     * @param netcdf whether the default fill values apply
     * @param unreadable the variables that the dataset lacks
     */
    public static Inventory of(Dataset stored, boolean netcdf, List<Variable> unreadable) {
        List<Omission> omissions = new ArrayList<>(stored.omissions());
        Set<String> auxiliary = new HashSet<>();
        for (DatasetVariable variable : stored.variables()) {
            Conventions.unusablePacking(variable)
                    .ifPresent(key -> omissions.add(new Omission(
                            variable.path(), "has a " + key + " that is not one number, so it is not applied", false)));
            if (CfReferences.isCoordinate(stored, variable)) {
                auxiliary.add(variable.path());
            }
            CfReferences.named(stored, variable, CfReferences.AUXILIARY).forEach(other -> auxiliary.add(other.path()));
            // Variables that cannot be read are not in the dataset, but may be auxiliary too.
            CfReferences.AUXILIARY.stream()
                    .flatMap(key -> Stream.of(variable.text(key).orElse("").split("\\s+", -1)))
                    .forEach(name -> auxiliary.add(DatasetItem.pathOf(variable.parent(), name)));
        }
        Dataset dataset = stored.map(variable -> described(variable, netcdf)).withOmissions(omissions);
        ArrayDescriber describer = new ArrayDescriber(dataset);
        List<Variable> variables = new ArrayList<>();
        for (DatasetItem item : dataset.items()) {
            if (item instanceof DatasetVariable || item instanceof Link) {
                dataset.find(item.path())
                        .ifPresent(variable -> variables.add(candidate(item.path(), variable, describer)));
            }
        }
        variables.addAll(unreadable);
        variables.replaceAll(variable -> auxiliary.contains(variable.name()) ? variable.demoted() : variable);
        return new Inventory(variables, dataset);
    }

    /** A dataset with the conventions applied, among them the default fill values if its model is one of NetCDF. */
    public static Dataset described(Dataset stored) {
        boolean netcdf = stored.model() == Dataset.Model.NETCDF3 || stored.model() == Dataset.Model.NETCDF4;
        return stored.map(variable -> described(variable, netcdf));
    }

    private static DatasetVariable described(DatasetVariable variable, boolean netcdf) {
        if (variable.type().isComposite()) {
            return variable;
        }
        // Whether the default fill value applies may take a search, which is made once.
        AtomicReference<ArrayInfo> known = new AtomicReference<>();
        return variable.withValues(() -> {
            ArrayInfo info = known.get();
            if (info == null) {
                ArrayInfo declared = Conventions.declared(variable, variable.cellShape());
                info = netcdf ? DefaultFills.added(variable, declared) : declared;
                known.set(info);
            }
            return ArrayView.described(variable.open(), info);
        });
    }

    private static Variable candidate(String name, DatasetVariable variable, ArrayDescriber describer) {
        long[] sizes = variable.sizes().stream().mapToLong(Long::longValue).toArray();
        Optional<String> packing = Conventions.unusablePacking(variable);
        if (variable.type() instanceof ElementType.Opaque) {
            return Variable.composite(name, sizes, "opaque values");
        }
        if (!variable.type().isNumber()) {
            return Variable.notNumeric(name, "text");
        }
        if (variable.count() == 0) {
            return Variable.empty(name);
        }
        if (packing.isPresent()) {
            String reason = "has a " + packing.get() + " that is not one finite number; unpack it and save it again";
            return Variable.unsupported(name, sizes, reason);
        }
        ArrayInfo cells = Conventions.declared(variable, variable.cellShape());
        if (variable.type() instanceof ElementType.Complex) {
            if (cells.isPacked()) {
                return Variable.unsupported(
                        name, sizes, "holds complex values with a scale or offset; unpack it and save it again");
            }
            cells = ArrayInfo.of(cells.shape(), cells.type()).withComplex(true);
        }
        return Variable.of(name, describer.describe(variable, cells), () -> variable.open()::read);
    }
}
