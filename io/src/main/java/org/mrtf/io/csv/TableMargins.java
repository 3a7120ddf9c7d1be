package org.mrtf.io.csv;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.BadFile;

/** How many rows stand above a table's numbers, how many columns to their left, and how many columns have names. */
record TableMargins(int headerRows, int labelColumns, int namedColumns) {
    static final int SAMPLE_ROWS = 200;

    /** Works the margins out from the first rows that are not empty, and refuses where two readings are likely. */
    static TableMargins of(Rows rows, ReadOptions options) {
        List<Row> sample = rows.stream()
                .filter(row -> row.filled() > 0)
                .limit(SAMPLE_ROWS + options.headerRows().orElse(0).longValue())
                .toList();
        List<Row> numeric = sample.stream()
                .skip(options.headerRows().orElse(0))
                .filter(row -> row.from(0).anyMatch(Cell::isNumber))
                .toList();
        if (numeric.isEmpty()) {
            throw new BadFile(
                    "it is text, but no table of numbers or other known file type; give --delimiter, or for raw values --shape and --type");
        }
        List<Row> typical = numeric.subList(numeric.size() / 4, numeric.size());
        int width = typical.get(typical.size() / 2).size();
        int labels = options.labelColumns().orElseGet(() -> labelColumns(typical));
        int headers = options.headerRows().orElseGet(() -> headerRows(sample, labels, width));
        List<Row> body = sample.subList(Math.min(headers, sample.size()), sample.size());
        if (body.isEmpty()) {
            throw numeric.get(0).problem(0, "text and numbers are mixed; give --header-rows and --label-columns");
        }
        if (options.headerRows().isEmpty()
                && (headers == 0 || sample.get(headers - 1).filled() == 1)
                && hasNumericHeader(body, labels, options)) {
            return new TableMargins(
                    headers + 1,
                    options.labelColumns().orElse(Math.max(1, labels)),
                    body.get(0).filled());
        }
        if (headers == 0) {
            return new TableMargins(0, labels, 0);
        }
        Row names = sample.get(headers - 1);
        if (options.delimiter().isEmpty()
                && rows.delimiter() == ','
                && names.size() == 1
                && width == 2
                && body.stream()
                        .allMatch(row -> row.from(0).allMatch(Cell::isInteger)
                                && !row.cell(1).startsWith("-"))) {
            throw body.get(0)
                    .problem(
                            0,
                            "under one name, this may be two columns or one with decimal commas; give --delimiter , or --delimiter ';'");
        }
        int unnamed = options.labelColumns().isEmpty() ? unnamedColumns(names, body, width) : 0;
        return new TableMargins(headers, Math.max(labels, unnamed), names.size() == width ? names.filled() : 0);
    }

    /** Pandas leaves the column of row labels without a name, and R leaves out even the cell. */
    private static int unnamedColumns(Row names, List<Row> body, int width) {
        if (names.size() == width - 1 && width > 2 && counts(body.stream().map(row -> row.cell(0)), 1)) {
            return 1;
        }
        return names.filled() == width
                ? (int) names.from(0).takeWhile(String::isEmpty).count()
                : 0;
    }

    private static int labelColumns(List<Row> rows) {
        for (int column = 0; ; column++) {
            int at = column;
            long labels =
                    rows.stream().filter(row -> Cell.isLabel(row.cell(at))).count();
            long numbers =
                    rows.stream().filter(row -> Cell.isNumber(row.cell(at))).count();
            if (labels <= 3 * numbers) {
                return column;
            }
        }
    }

    private static int headerRows(List<Row> rows, int labels, int width) {
        int count = 0;
        boolean named = false;
        for (Row row : rows) {
            boolean hasText = row.from(labels).anyMatch(Cell::isText);
            boolean names = hasText && row.from(labels).noneMatch(Cell::isNumber);
            boolean title = !named
                    && Cell.isText(row.cell(0))
                    && (row.size() < width || row.filled() == 1 || (hasText && row.filled() < width - 1));
            // A title may hold the delimiter, and years may stand among the names.
            boolean mostlyText = hasText
                    && row.from(labels).filter(Cell::isText).count()
                            > row.from(labels).filter(Cell::isNumber).count();
            // With no other column to go by, a spreadsheet's error or digits of another script are a faulty value.
            boolean faulty = width == 1 && row.cell(0).matches("#[A-Z].*|\\P{L}*[\\p{Nd}&&\\P{ASCII}]\\P{L}*");
            if (faulty || (!names && !title && !(mostlyText && !named))) {
                break;
            }
            named |= row.filled() >= width - 1 && row.filled() > 1;
            count++;
        }
        return count;
    }

    /** Whether the first row of numbers heads the columns. Only an empty corner above labels or a count settles it. */
    private static boolean hasNumericHeader(List<Row> rows, int labels, ReadOptions options) {
        Row first = rows.get(0);
        List<Row> rest = rows.subList(1, rows.size());
        if (rest.isEmpty() || first.filled() < 2) {
            return false;
        }
        boolean emptyCorner = first.cell(0).isEmpty();
        if (emptyCorner
                && (labels > 0
                        || (counts(first.from(1), 0) && counts(rest.stream().map(row -> row.cell(0)), 0)))) {
            return true;
        }
        int start = emptyCorner ? 1 : labels;
        boolean unlikeTheRest = first.from(start).allMatch(Cell::isInteger)
                && rest.stream().noneMatch(row -> row.from(start).anyMatch(Cell::isInteger));
        boolean likelyHeader = emptyCorner
                ? isMonotonic(rest.stream().map(row -> row.cell(0)))
                        && options.labelColumns().isEmpty()
                : unlikeTheRest && (labels > 0 || counts(first.from(0), 0));
        if (likelyHeader && rest.size() >= 2 && isMonotonic(first.from(start))) {
            throw first.problem(
                    0, "this row may be a header or numbers; give --header-rows and --label-columns, each 0 or more");
        }
        return false;
    }

    private static boolean counts(Stream<String> cells, int from) {
        List<String> all = cells.toList();
        return IntStream.range(0, all.size()).allMatch(i -> all.get(i).equals(Integer.toString(from + i)));
    }

    private static boolean isMonotonic(Stream<String> cells) {
        double[] values = cells.mapToDouble(cell ->
                        Cell.isNumber(cell) ? Cell.value(cell, Cell.isNumber(cell, '.') ? '.' : ',') : Double.NaN)
                .toArray();
        return values.length > 1
                && IntStream.range(1, values.length)
                        .allMatch(i -> (values[i] - values[i - 1]) * (values[1] - values[0]) > 0);
    }
}
