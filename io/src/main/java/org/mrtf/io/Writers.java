package org.mrtf.io;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.Conversion;
import org.mrtf.io.csv.CsvWriter;
import org.mrtf.io.envi.EnviWriter;
import org.mrtf.io.hdf5.Hdf5Writer;
import org.mrtf.io.image.PngWriter;
import org.mrtf.io.matlab.Matlab5Writer;
import org.mrtf.io.netcdf.NetcdfWriter;
import org.mrtf.io.nifti.NiftiWriter;
import org.mrtf.io.numpy.NpyWriter;
import org.mrtf.io.numpy.NpzWriter;
import org.mrtf.io.raw.RawWriter;
import org.mrtf.io.tiff.TiffWriter;
import org.mrtf.io.video.Y4mWriter;

/** Finds the writer for a file name. A writer's classes load only when it is used. */
final class Writers {
    private Writers() {}

    static List<String> extensions() {
        return List.of(
                ".npy", ".npz", ".mat", ".nc", ".nc4", ".cdf", ".h5", ".hdf5", ".he5", ".hdr", ".img", ".bsq", ".bil",
                ".bip", ".tif", ".tiff", ".png", ".nii", ".nii.gz", ".csv", ".tsv", ".y4m", ".raw", ".bin");
    }

    /** The stored values if the writer can record what they mean, and otherwise the physical ones, in a type that it has. */
    static ArraySource storable(ArraySource array, ArrayWriter writer) {
        ArraySource values = writer.records(array.info()) ? array : Conversion.physical(array);
        return Conversion.widened(values, writer.storedType(values.info()));
    }

    static ArrayWriter forName(Path path) {
        String name = path.toString().toLowerCase(Locale.ROOT);
        String extension =
                extensions().stream().filter(name::endsWith).findFirst().orElse("");
        return switch (extension) {
            case ".npy" -> new NpyWriter();
            case ".npz" -> new NpzWriter();
            case ".mat" -> new Matlab5Writer();
            case ".nc", ".nc4", ".cdf" -> new NetcdfWriter();
            case ".h5", ".hdf5", ".he5" -> new Hdf5Writer();
            case ".hdr", ".img", ".bsq", ".bil", ".bip" -> new EnviWriter(extension);
            case ".tif", ".tiff" -> new TiffWriter();
            case ".png" -> new PngWriter();
            case ".nii", ".nii.gz" -> new NiftiWriter(extension.endsWith(".gz"));
            case ".csv", ".tsv" -> new CsvWriter(extension.equals(".csv") ? ',' : '\t');
            case ".y4m" -> new Y4mWriter();
            case ".raw", ".bin" -> new RawWriter();
            default ->
                throw new MrtfException("cannot write " + path + ": its name gives no file type that can be written;"
                        + " end it in one of " + String.join(" ", extensions()));
        };
    }
}
