package org.mrtf.io.csv;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.TypedArray;
import org.mrtf.io.ReadOptions;
import org.mrtf.io.core.ArrayReader;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.PlainText;
import org.mrtf.io.core.Variable;

/** Reads a table of numbers as people save it: as float64, with gaps as NaN, and a single column as a vector. */
public final class CsvReader implements ArrayReader {
    @Override
    public List<Variable> variables(Input input, ReadOptions options) throws IOException {
        Rows rows = Rows.of(PlainText.read(input), options.delimiter());
        TableMargins margins = TableMargins.of(rows, options);
        TableSurvey survey = new TableSurvey(margins);
        forEachBodyRow(rows, margins, survey::add);
        char mark = options.decimalMark().orElseGet(() -> survey.decimalMark(rows.delimiter()));
        TypedArray values = TypedArray.zeros(survey.shape(), survey.type());
        int[] next = {0};
        forEachBodyRow(rows, margins, row -> {
            for (int column = margins.labelColumns(); column < survey.width(); column++) {
                store(row, column, mark, values, next[0]++);
            }
        });
        return List.of(Variable.of("", ArrayInfo.of(values.shape(), values.type()), () -> values::slice));
    }

    private static void forEachBodyRow(Rows rows, TableMargins margins, Consumer<Row> action) {
        long seen = 0;
        Row empty = null;
        for (Row row : rows.all()) {
            if (row.filled() == 0) {
                // Above or below the numbers this is a spreadsheet's padding, and with labels it has none.
                if (empty == null && seen > margins.headerRows() && margins.labelColumns() == 0) {
                    empty = row;
                }
            } else if (empty != null) {
                throw empty.problem(
                        0, "a row of empty cells may be a blank line or a row of gaps; delete it, or write NA in it");
            } else if (++seen > margins.headerRows()) {
                action.accept(row);
            }
        }
    }

    private static void store(Row row, int column, char mark, TypedArray values, int index) {
        String cell = row.cell(column);
        if (Cell.isGap(cell)) {
            values.set(index, Double.NaN);
        } else if (!Cell.isNumber(cell, mark)) {
            throw row.problem(
                    column,
                    BadFile.quote(cell) + " is not a number with '" + mark
                            + "' as the decimal mark, which others use; mend it, or give --decimal");
        } else if (values.type().isFloat()) {
            values.set(index, Cell.value(cell, mark));
        } else {
            values.setBits(index, new BigInteger(cell).longValue());
        }
    }
}
