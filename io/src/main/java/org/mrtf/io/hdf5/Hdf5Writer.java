package org.mrtf.io.hdf5;

import java.io.IOException;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.internal.CfReferences;
import org.mrtf.io.core.DatasetWriter;
import org.mrtf.io.core.Output;
import org.mrtf.io.netcdf.ArrayAttributes;
import org.mrtf.io.netcdf.Conventions;
import org.mrtf.io.netcdf.Netcdf4Decoding;
import org.mrtf.io.netcdf.Netcdf4Encoding;

/** Writes HDF5. Coordinates become dimension scales, and the names of dimensions become labels. */
public final class Hdf5Writer implements DatasetWriter {
    @Override
    public boolean holdsComplex() {
        return true;
    }

    @Override
    public boolean records(ArrayInfo info) {
        return !info.isMasked() && info.packing().mode().isEmpty();
    }

    @Override
    public boolean holdsDescriptions() {
        return true;
    }

    @Override
    public boolean holds(Dataset dataset, DatasetItem item) {
        return true;
    }

    @Override
    public void write(Dataset source, Output output) throws IOException {
        boolean netcdf = source.model() == Dataset.Model.HDF5 && Netcdf4Decoding.recognizes(source);
        Dataset declared = (source.model() == Dataset.Model.ARRAYS ? ArrayAttributes.spelledOut(source) : source)
                .map(variable ->
                        CfReferences.isBareDimension(variable) ? variable : Conventions.declaring(variable, netcdf));
        Dataset dataset = declared.model() == Dataset.Model.HDF5 ? declared : Netcdf4Encoding.plain(declared);
        new Hdf5Encoder(dataset, output.open(), netcdf).write(output.progress());
    }
}
