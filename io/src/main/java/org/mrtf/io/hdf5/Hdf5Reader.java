package org.mrtf.io.hdf5;

import java.io.IOException;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.netcdf.CfInventory;
import org.mrtf.io.netcdf.Netcdf4Decoding;

/** Reads HDF5 files, and NetCDF-4 files, whose dimensions are HDF5's dimension scales. */
public final class Hdf5Reader implements DatasetReader {
    @Override
    public Inventory inventory(Input input) throws IOException {
        Hdf5Tree tree = Input.guarded(() -> new Hdf5Tree(input));
        Dataset stored = tree.dataset();
        if (!Netcdf4Decoding.recognizes(stored) && !input.name().matches("(?is).*\\.(nc4?|cdf)")) {
            return CfInventory.of(stored, false, tree.unreadable());
        }
        Dataset netcdf = Netcdf4Decoding.decode(stored);
        Inventory inventory = CfInventory.of(netcdf, true, tree.unreadable());
        // Under a name of HDF5 the file is read with HDF5's tools, which see what NetCDF hides. So that is kept too.
        boolean sameSizes = stored.variables().stream()
                .allMatch(variable -> netcdf.find(variable.path())
                        .map(seen -> seen.sizes().equals(variable.sizes()))
                        .orElseGet(() -> netcdf.dimension(variable.path()).isPresent()));
        return sameSizes && input.name().matches("(?is).*\\.(h5|hdf5|he5)")
                ? inventory.withDataset(Netcdf4Decoding.withHiddenParts(inventory.dataset(), stored))
                : inventory;
    }
}
