package org.mrtf.cli.options;

import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.cli.output.Terminal;
import org.mrtf.compressor.MrtfDataset;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.io.ArrayFiles;
import org.mrtf.io.DatasetFiles;
import org.mrtf.io.FileContents;
import org.mrtf.io.ReadOptions;
import picocli.CommandLine.Option;

/** The options for reading an array file, such as {@code --var} and {@code --shape}. It opens inputs with them. */
public final class InputOptions {
    public static final String DESCRIPTION = "An array file, a folder of frames, or - for standard input.";

    @Option(names = "--var", paramLabel = "NAME", order = 70, description = "The array to read, if there are several.")
    private @Nullable String variable;

    @Option(
            names = "--skip",
            paramLabel = "PATTERN",
            order = 68,
            description = "Leave out the variables that match. May be repeated.")
    private List<String> skipped = new ArrayList<>();

    @Option(
            names = "--fill",
            paramLabel = "VALUE",
            order = 69,
            description = "A stored value that marks missing data. May be repeated.")
    private List<String> fills = new ArrayList<>();

    @Option(names = "--shape", paramLabel = "N,N,...", order = 71, description = "Raw binary: the shape, row-major.")
    private @Nullable String shape;

    @Option(names = "--type", paramLabel = "TYPE", order = 72, description = "Raw binary: the type, such as float32.")
    private @Nullable ValueType type;

    @Option(names = "--big-endian", order = 73, description = "Raw binary: the high byte comes first.")
    private boolean bigEndian;

    @Option(names = "--delimiter", paramLabel = "CHAR", order = 74, description = "CSV: what parts the cells, or tab.")
    private @Nullable String delimiter;

    @Option(names = "--decimal", paramLabel = "CHAR", order = 75, description = "CSV: the decimal mark.")
    private @Nullable Character decimalMark;

    @Option(names = "--header-rows", paramLabel = "N", order = 76, description = "CSV: the rows above the numbers.")
    private @Nullable Integer headerRows;

    @Option(names = "--label-columns", paramLabel = "N", order = 77, description = "CSV: the columns left of them.")
    private @Nullable Integer labelColumns;

    static boolean isStandardInput(Path path) {
        return path.toString().equals("-");
    }

    static boolean isCompressed(Path path) {
        return Files.isRegularFile(path) && MrtfFile.recognizes(path);
    }

    /** An empty or damaged file named *.mrtf counts too, since the MRTF reader explains its fault best. */
    public boolean readsAsCompressed(Path path) {
        return options().raw().isEmpty()
                && (isCompressed(path) || (path.toString().endsWith(".mrtf") && !isArray(path)));
    }

    private static boolean isArray(Path path) {
        try {
            return !ArrayFiles.describe(path, ReadOptions.defaults()).arrays().isEmpty();
        } catch (MrtfException e) {
            return false;
        }
    }

    public ArraySource open(Path path) {
        if (isStandardInput(path)) {
            return ArrayFiles.open(System.in, options());
        }
        return readsAsCompressed(path)
                ? options().declareFillValues(VariableOption.open(path, variable))
                : ArrayFiles.open(path, options());
    }

    /** Opens an input, and passes on what its reader has to say, such as that colour was left out. */
    public ArraySource open(Path path, Terminal terminal) {
        ArraySource source = open(path);
        passOnNote(source, terminal);
        return source;
    }

    /** Opens an input with all that it holds. */
    public Dataset openDataset(Path path) {

        return openDataset(path, options());
    }

    /** As {@link #openDataset(Path)}, but with all variables that are not skipped, whichever {@code --var} names. */
    public Dataset openWhole(Path path) {
        return openDataset(path, skipping());
    }

    private Dataset openDataset(Path path, ReadOptions options) {
        if (isStandardInput(path)) {
            return DatasetFiles.open(System.in, options);
        }
        if (!readsAsCompressed(path)) {
            return DatasetFiles.open(path, options);
        }
        MrtfDataset file = MrtfDataset.open(path);
        try {
            return (file.hasCatalogue() ? options : ofValues()).applyTo(file.dataset());
        } catch (RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** As {@link #openDataset(Path)}, and passes on what cannot be kept. */
    public Dataset openDataset(Path path, Terminal terminal) {
        Dataset dataset = openDataset(path);
        dataset.omissions().forEach(omission -> terminal.remark("warning: " + omission));
        if (dataset.isBareArray() && !readsAsCompressed(path)) {
            try (ArraySource array = dataset.requirePrimary().open()) {
                passOnNote(array, terminal);
            }
        }
        return dataset;
    }

    private static void passOnNote(ArraySource array, Terminal terminal) {
        if (!(array instanceof MrtfFile) && array.info().attributes().get("mrtf.note") instanceof Attribute.Text note) {
            terminal.remark(note.value());
        }
    }

    public FileContents describe(Path path) {
        return isStandardInput(path) ? ArrayFiles.describe(System.in, options()) : ArrayFiles.describe(path, options());
    }

    public ReadOptions options() {
        return variable == null ? skipping() : skipping().withVariable(variable);
    }

    private ReadOptions skipping() {
        ReadOptions options = ofValues();
        for (String pattern : skipped) {
            options = options.withSkipped(pattern);
        }
        return options;
    }

    /** The options that say how values are read, and not which. */
    private ReadOptions ofValues() {
        UsageException.require((shape == null) == (type == null), "raw binary needs both --shape and --type");
        UsageException.require(shape != null || !bigEndian, "--big-endian is for raw binary; add --shape and --type");
        return UsageException.checking(() -> {
            ReadOptions options = ReadOptions.defaults();
            for (String fill : fills) {
                options = options.withFillValue(fillValue(fill));
            }

            if (shape != null && type != null) {
                options = options.withRaw(Shape.of(OptionValues.sizes("--shape", shape)), type)
                        .withByteOrder(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            }
            if (delimiter != null) {
                options = options.withDelimiter(OptionValues.character("--delimiter", delimiter));
            }
            if (decimalMark != null) {
                options = options.withDecimalMark(decimalMark);
            }
            if (headerRows != null) {
                options = options.withHeaderRows(headerRows);
            }
            return labelColumns == null ? options : options.withLabelColumns(labelColumns);
        });
    }

    private static BigDecimal fillValue(String text) {
        try {
            return new BigDecimal(text.strip());
        } catch (NumberFormatException e) {
            throw new UsageException("--fill '" + text + "' is not a finite number; give one such as -9999 or 1e20");
        }
    }
}
