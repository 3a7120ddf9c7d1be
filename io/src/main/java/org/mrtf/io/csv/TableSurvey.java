package org.mrtf.io.csv;

import java.math.BigInteger;
import java.util.BitSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.io.core.BadFile;

/** What a first pass over the rows of numbers finds: their size, their type and their decimal mark. */
final class TableSurvey {
    private static final Pattern SUMMARY = Pattern.compile("(?i)(grand )?(totals?|sum|summe|gesamt|mean|average):?");

    private final TableMargins margins;
    private final BitSet columnsWithIntegers = new BitSet();
    private final BitSet columnsWithPoints = new BitSet();
    private @Nullable Row last;
    private int summaries;
    private long rows;
    private int width;
    private @Nullable Row first;
    private @Nullable Row shortest;
    private @Nullable Row widest;
    private @Nullable Character mark;
    private @Nullable BadFile ambiguousComma;
    private @Nullable BadFile ambiguousPoint;
    private boolean allIntegers = true;
    private BigInteger least = BigInteger.ZERO;
    private BigInteger most = BigInteger.ZERO;

    TableSurvey(TableMargins margins) {
        this.margins = margins;
        this.width = margins.namedColumns();
    }

    void add(Row row) {
        rows++;
        last = row;
        summaries += SUMMARY.matcher(row.cell(0)).matches() ? 1 : 0;
        first = first == null ? row : first;
        shortest = shortest == null || row.size() < shortest.size() ? row : shortest;
        widest = widest == null || row.filled() > widest.filled() ? row : widest;
        allIntegers &= rows == 1 || row.filled() == width;
        width = Math.max(width, row.filled());
        allIntegers &= row.filled() == width;
        for (int column = margins.labelColumns(); column < row.filled(); column++) {
            add(row, column, row.cell(column));
        }
    }

    private void add(Row row, int column, String cell) {
        if (Cell.isInteger(cell)) {
            columnsWithIntegers.set(column);
            if (cell.startsWith("-") && least.signum() == 0) {
                least = BigInteger.ONE.negate();
            }
            if (cell.length() > 15 && cell.length() < 400) {
                least = least.min(new BigInteger(cell));
                most = most.max(new BigInteger(cell));
            }
            allIntegers &= cell.length() < 400;
            return;
        }
        allIntegers = false;
        if (Cell.isGap(cell) || (mark != null && Cell.isNumber(cell, mark))) {
            return;
        }
        if (cell.contains(".")) {
            columnsWithPoints.set(column);
        }
        boolean point = Cell.isNumber(cell, '.');
        boolean comma = Cell.isNumber(cell, ',');
        if (!point && !comma) {
            throw row.problem(
                    column,
                    BadFile.quote(cell)
                            + " is not a number; mend it or write NA, or set a header or labels aside with --header-rows or --label-columns");
        }
        if (mark == null && point != comma) {
            mark = point ? '.' : ',';
        } else if (ambiguousComma == null && cell.contains(",")) {
            ambiguousComma = ambiguous(row, column);
        } else if (ambiguousPoint == null && cell.contains(".")) {
            ambiguousPoint = ambiguous(row, column);
        }
    }

    private static BadFile ambiguous(Row row, int column) {
        return row.problem(
                column,
                BadFile.quote(row.cell(column))
                        + " may have a decimal mark or a thousands separator; give --decimal . or --decimal ,");
    }

    char decimalMark(char delimiter) {
        if (mark != null) {
            return mark;
        }
        if (ambiguousComma != null) {
            throw ambiguousComma;
        }
        // Semicolons come from the countries that write a thousand as 1.000, and so may a column of 999 and 1.000.
        if (ambiguousPoint != null
                && (delimiter == ';' || (delimiter != ',' && columnsWithPoints.intersects(columnsWithIntegers)))) {
            throw ambiguousPoint;
        }
        return '.';
    }

    /** The number of columns, labels included, without those that a trailing delimiter makes. */
    int width() {
        return width;
    }

    Shape shape() {
        if (first == null || shortest == null || widest == null || width <= margins.labelColumns()) {
            throw new BadFile(
                    "no numbers are left beside its header and labels; check --header-rows and --label-columns");
        }
        if (shortest.size() < width) {
            Row odd = first.size() < width && first.size() == shortest.size() && widest.filled() == width
                    ? widest
                    : shortest;
            throw odd.problem(
                    shortest.size(),
                    "this row has " + odd.size() + " cells where others have "
                            + (odd.size() < width ? width : shortest.size()) + "; even them out, or give --delimiter");
        }
        if (last != null
                && rows > 2
                && summaries == 1
                && SUMMARY.matcher(last.cell(0)).matches()) {
            throw last.problem(
                    0,
                    BadFile.quote(last.cell(0))
                            + " may sum up the rows above it; delete the row, or rename it to keep it");
        }
        int columns = width - margins.labelColumns();
        return columns == 1 ? Shape.of(rows) : Shape.of(rows, columns);
    }

    /** Float64, unless that would round integers which a 64-bit integer holds. */
    ValueType type() {
        int bits = Math.max(least.bitLength(), most.bitLength());
        if (!allIntegers || bits <= 53) {
            return ValueType.FLOAT64;
        }
        return bits <= 63 ? ValueType.INT64 : bits == 64 && least.signum() == 0 ? ValueType.UINT64 : ValueType.FLOAT64;
    }
}
