package org.mrtf.cli.output;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.compressor.Accuracy;
import org.mrtf.compressor.Summary;
import org.mrtf.io.FileContents;

/** Prints the tables of {@code info}. */
public final class InfoPrinter {
    private static final int WIDTH = 100;
    private static final double UNSTABLE = 100;

    private InfoPrinter() {}

    /** Describes an array, in a file that needs the given edition. */
    public static void print(Terminal terminal, Summary summary, StorageBreakdown storage, int edition) {
        TextTable table = new TextTable();
        array(table, summary.info());
        table.row("size", summary.bytes() + " bytes, ratio " + Formatting.brief(summary.ratio()));
        summary.target().ifPresent(target -> table.row("target", target));
        summary.accuracy().ifPresent(accuracy -> table.row("error", of(accuracy)));
        table.row("edition", edition);
        table.row("format", summary.format());
        table.row("depth", summary.depth());
        storage.addChoices(table);
        table.row("numbers", summary.numbers());
        summary.stability().ifPresent(figure -> table.row("stability", stability(figure)));
        if (summary.tileCount() > 1) {
            table.row("tiles", summary.tileCount() + " of " + summary.tileShape());
        }
        metadata(table, summary.info());
        table.row().print(terminal);
        storage.table().print(terminal);
    }

    public static void print(Terminal terminal, FileContents contents) {
        TextTable table = new TextTable().row("file type", contents.fileType());
        if (contents.arrays().size() == 1) {
            contents.arrays().forEach((name, array) -> {
                if (!name.isEmpty()) {
                    table.row("variable", name);
                }
                array(table, array);
                table.row(
                        "size",
                        Formatting.size(array.shape().exactCount().doubleValue()
                                        * array.type().bytes()) + " of values");
                metadata(table, array);
            });
        }
        table.print(terminal);
        if (contents.arrays().size() > 1) {
            TextTable list = new TextTable().row().row("--var", "shape", "type", "axes", "units");
            contents.arrays()
                    .forEach((name, array) -> list.row(
                            name,
                            array.logicalShape(),
                            array.typeName(),
                            String.join(", ", JsonFields.axisNames(array)),
                            of(array.attributes().getOrDefault("units", Attribute.of("")))));
            list.print(terminal);
        }
        if (!contents.unreadable().isEmpty()) {
            TextTable others = new TextTable().row().row("not readable", "because");
            contents.unreadable().forEach(others::row);
            others.print(terminal);
        }
    }

    public static String of(Accuracy accuracy) {
        List<String> others = new ArrayList<>();
        addKnown(others, "rmse ", accuracy.rmse(), "");
        addKnown(others, "nrmse ", accuracy.nrmse(), "");
        addKnown(others, "psnr ", accuracy.psnr(), " dB");
        addKnown(others, "max ", accuracy.maxError(), "");
        addKnown(others, "max relative ", accuracy.maxRelativeError(), "");
        addKnown(others, "mean ", accuracy.meanError(), "");
        addKnown(others, "worst slice ", accuracy.worstSlice(), "");
        accuracy.changedZeros()
                .ifPresent(count -> others.add(count + (count == 1 ? " zero changed" : " zeros changed")));
        return error(accuracy) + (others.isEmpty() ? "" : " (" + String.join(", ", others) + ")");
    }

    public static String error(Accuracy accuracy) {
        return (accuracy.isBound() && accuracy.error() > 0 ? "at most " : "") + Formatting.brief(accuracy.error());
    }

    private static void addKnown(List<String> figures, String name, double value, String unit) {
        if (Double.isFinite(value)) {
            figures.add(name + Formatting.brief(value) + unit);
        }
    }

    private static String stability(double figure) {
        return Formatting.significant(figure, 3)
                + (figure < UNSTABLE
                        ? " (largest level's norm over the whole's; up to about 1 is healthy)"
                        : " (levels cancel, which costs digits; 'mrtf round' mends that)");
    }

    private static void array(TextTable table, ArrayInfo array) {
        table.row(
                "shape",
                array.logicalShape().modes() == 0
                        ? "a single value"
                        : Formatting.shortened(array.logicalShape().toString(), WIDTH));
        table.row("type", array.typeName());
    }

    private static void metadata(TextTable table, ArrayInfo array) {
        if (!array.axisNames().isEmpty()) {
            table.row("axes", String.join(", ", JsonFields.axisNames(array)));
        }
        if (array.packing().mode().isPresent()) {
            table.row("packing", array.packing());
        } else if (array.isPacked()) {
            table.row(
                    "packing",
                    "scale " + Formatting.significant(array.scale(), 7) + ", offset "
                            + Formatting.significant(array.offset(), 7));
        }
        for (Number fill : JsonFields.fillValues(array)) {
            table.row("fill value", of(fill));
        }
        array.validRange()
                .map(range -> JsonFields.ends(range, array.type()))
                .ifPresent(ends -> table.row("valid range", of(ends.get(0)) + " to " + of(ends.get(1))));
        if (array.isMasked()) {
            table.row("mask", "marks cells as gaps, whatever their values");
        }
        array.attributes().forEach((name, value) -> table.row(Formatting.shortened(name, 30), of(value)));
    }

    private static String of(Number stored) {
        return stored instanceof Double value ? Formatting.significant(value, 7) : stored.toString();
    }

    private static String of(Attribute attribute) {
        if (!(attribute instanceof Attribute.Numbers numbers)) {
            return Formatting.shortened(((Attribute.Text) attribute).value(), WIDTH);
        }
        List<Double> values = numbers.values();
        if (values.size() > 16) {
            return Formatting.significant(values.get(0), 7) + " ... "
                    + Formatting.significant(values.get(values.size() - 1), 7) + " (" + values.size() + " values)";
        }
        return values.stream().map(value -> Formatting.significant(value, 7)).collect(Collectors.joining(" "));
    }
}
