package org.mrtf.cli.output;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.DatasetSummary;
import org.mrtf.compressor.Summary;
import org.mrtf.compressor.Target;

/** Describes the .mrtf file of a dataset, as a table and as the fields of --json. */
public final class DatasetPrinter {
    private DatasetPrinter() {}

    /** A line for the file, and one for each variable. */
    public static void print(Terminal terminal, DatasetSummary summary) {
        Dataset dataset = summary.dataset();
        TextTable whole = new TextTable()
                .row(
                        "dataset",
                        count(summary) + ", " + dataset.attributes().size() + " global attributes, from "
                                + origin(dataset.model()))
                .row(
                        "file",
                        summary.bytes() + " bytes, ratio " + Formatting.brief(summary.ratio()) + ", edition "
                                + summary.edition());
        whole.row().print(terminal);
        TextTable table = new TextTable().alignRight(5, 5).row("variable", "shape", "type", "target", "error", "bytes");
        for (DatasetVariable variable : dataset.variables()) {
            Optional<Summary> member = summary.variable(variable.path());
            table.row(
                    variable.path(),
                    variable.sizes().isEmpty() ? "scalar" : Formatting.joined(sizes(variable), "x"),
                    variable.type(),
                    member.map(own -> target(summary, variable, own)).orElse("empty"),
                    member.map(DatasetPrinter::error).orElse(""),
                    member.map(Summary::bytes).orElse(0L));
        }
        table.print(terminal);
    }

    public static String count(DatasetSummary summary) {
        int count = summary.dataset().variables().size();
        return count + (count == 1 ? " variable" : " variables");
    }

    private static String origin(Dataset.Model model) {
        return switch (model) {
            case ARRAYS -> "named arrays";
            case NETCDF3 -> "NetCDF-3";
            case NETCDF4 -> "NetCDF-4";
            case HDF5 -> "HDF5";
        };
    }

    private static long[] sizes(DatasetVariable variable) {
        return variable.sizes().stream().mapToLong(Long::longValue).toArray();
    }

    private static boolean isExact(Summary member) {
        return member.target().filter(Target.maxError(0)::equals).isPresent();
    }

    private static String target(DatasetSummary summary, DatasetVariable variable, Summary member) {
        return isExact(member)
                ? "exact"
                        + summary.exactBecause(variable.path())
                                .map(reason -> " (" + reason + ")")
                                .orElse("")
                : member.target().map(Target::toString).orElse("");
    }

    private static String error(Summary member) {
        return isExact(member) ? "0" : member.accuracy().map(InfoPrinter::of).orElse("");
    }

    /** The fields of the primary array if there is one, as for a file of that array, and then those of the whole file. */
    public static Map<String, @Nullable Object> fields(DatasetSummary summary, Map<String, Accuracy> measured) {
        Dataset dataset = summary.dataset();
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        Map<String, Object> variables = new LinkedHashMap<>();
        for (DatasetVariable variable : dataset.variables()) {
            Optional<Summary> member = summary.variable(variable.path());
            Map<String, @Nullable Object> own = member.map(JsonFields::of).orElseGet(LinkedHashMap::new);
            Optional.ofNullable(measured.get(variable.path()))
                    .ifPresent(accuracy -> own.putAll(JsonFields.of(accuracy)));
            if (dataset.primary().filter(variable::equals).isPresent()) {
                fields.putAll(own);
            }
            own.put("shape", sizes(variable));
            own.put("dtype", variable.type());
            own.put("dimensions", variable.dimensions());
            own.putIfAbsent("bytes", 0);
            own.put("exact", member.map(DatasetPrinter::isExact).orElse(true));
            own.put("exact_because", summary.exactBecause(variable.path()).orElse(null));
            variables.put(variable.path(), own);
        }
        fields.put("bytes", summary.bytes());
        fields.put("ratio", summary.ratio());
        fields.put("edition", summary.edition());
        if (summary.hasCatalogue()) {
            fields.put("primary", dataset.primary().map(DatasetVariable::path).orElse(null));
            fields.put("variables", variables);
        }
        return fields;
    }
}
