package org.mrtf.io;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.PlainText;
import org.mrtf.io.csv.CsvReader;
import org.mrtf.io.envi.EnviReader;
import org.mrtf.io.hdf5.Hdf5File;
import org.mrtf.io.hdf5.Hdf5Reader;
import org.mrtf.io.hdf5.Matlab73Reader;
import org.mrtf.io.image.FrameFolderReader;
import org.mrtf.io.image.JpegReader;
import org.mrtf.io.image.PngReader;
import org.mrtf.io.matlab.Matlab4Reader;
import org.mrtf.io.matlab.Matlab5Reader;
import org.mrtf.io.netcdf.NetcdfReader;
import org.mrtf.io.nifti.NiftiReader;
import org.mrtf.io.numpy.NpyReader;
import org.mrtf.io.numpy.NpzReader;
import org.mrtf.io.raw.RawReader;
import org.mrtf.io.tiff.TiffReader;
import org.mrtf.io.video.Y4mReader;

/** The file types that can be read, and how each is recognised. A reader's classes load only when it is used. */
enum FileType {
    NPY("NumPy .npy", "\u0093NUMPY"),
    NPZ("NumPy .npz", "PK\3\4", "PK\5\6"),
    MATLAB_4("MATLAB 4"),
    MATLAB_5("MATLAB 5"),
    MATLAB_73("MATLAB 7.3"),
    HDF5("HDF5 or NetCDF-4"),
    NETCDF("NetCDF-3", "CDF\1", "CDF\2", "CDF\5"),
    ENVI("ENVI"),
    TIFF("TIFF", "II*\0", "MM\0*", "II+\0", "MM\0+"),
    PNG("PNG", "\u0089PNG"),
    JPEG("JPEG", "\377\330\377"),
    FRAMES("folder of frames"),
    NIFTI("NIfTI"),
    Y4M("Y4M video", "YUV4MPEG2 "),
    CSV("CSV"),
    RAW("raw binary");

    /** The signatures of files that people mistake for ones that can be read, and what to do about each. */
    private static final Map<String, String> OTHERS = Map.of(
            "\16\3\23\1", "HDF4; convert it with h4toh5",
            "GRIB", "GRIB; convert it to NetCDF",
            "SIMPLE  =", "FITS; save its array as .npy",
            "GIF8", "GIF; save it as PNG",
            "RIFF", "AVI, WAV or WebP; convert video to Y4M with ffmpeg, and pictures to PNG",
            "\320\317\21\340", "an Excel workbook; save the sheet as CSV",
            "\u0089MRTF", "a .mrtf file; decompress it first");

    private final String title;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> signatures;

    FileType(String title, String... signatures) {
        this.title = title;
        this.signatures = List.of(signatures);
    }

    String title() {
        return title;
    }

    ArrayReader reader() {
        return switch (this) {
            case NPY -> new NpyReader();
            case NPZ -> new NpzReader();
            case MATLAB_4 -> new Matlab4Reader();
            case MATLAB_5 -> new Matlab5Reader();
            case MATLAB_73 -> new Matlab73Reader();
            case HDF5 -> new Hdf5Reader();
            case NETCDF -> new NetcdfReader();
            case ENVI -> new EnviReader();
            case TIFF -> new TiffReader();
            case PNG -> new PngReader();
            case JPEG -> new JpegReader();
            case FRAMES -> new FrameFolderReader(ArrayFiles::open);
            case NIFTI -> new NiftiReader();
            case Y4M -> new Y4mReader();
            case CSV -> new CsvReader();
            case RAW -> new RawReader();
        };
    }

    static FileType of(Input input, ReadOptions options) throws IOException {
        if (input.isFolder()) {
            return FRAMES;
        }
        if (input.size() == 0) {
            throw new BadFile("it is empty; copy or export it again");
        }
        if (options.raw().isPresent()) {
            return RAW;
        }
        String head = input.peek(0, 512);
        for (FileType type : values()) {
            for (String signature : type.signatures) {
                // Three bytes are few enough to start an ENVI cube by chance.
                if (head.startsWith(signature) && (signature.length() > 3 || !EnviReader.recognizes(input))) {
                    return type;
                }
            }
        }
        if (Hdf5File.superblock(input).isPresent()) {
            return head.startsWith("MATLAB") ? MATLAB_73 : HDF5;
        }
        if (head.startsWith("\0\1IM", 124)
                || head.startsWith("\1\0MI", 124)
                || head.startsWith("MATLAB 5.0 MAT-file")) {
            return MATLAB_5;
        }
        if (head.startsWith("MATLAB 7.3 MAT-file")) {
            throw BadFile.truncated(1024, input.size());
        }
        if (NiftiReader.recognizes(input)) {
            return NIFTI;
        }
        if (EnviReader.recognizes(input)) {
            return ENVI;
        }
        if (Matlab4Reader.recognizes(input)) {
            return MATLAB_4;
        }
        for (Map.Entry<String, String> other : OTHERS.entrySet()) {
            if (head.startsWith(other.getKey())) {
                throw new BadFile("it is " + other.getValue());
            }
        }
        if (PlainText.recognizes(input)) {
            return CSV;
        }
        throw new BadFile(
                "its content is of no known file type, or is truncated; for raw values give --shape and --type");
    }
}
