package org.mrtf.io.csv;

import java.util.List;
import java.util.stream.Stream;
import org.mrtf.io.core.BadFile;

/** The cleaned cells of a line that is neither blank nor a comment. Lines and columns count from 1 in messages. */
record Row(long line, List<String> cells) {
    int size() {
        return cells.size();
    }

    String cell(int column) {
        return column < size() ? cells.get(column) : "";
    }

    /** The number of cells up to the last that is not empty. */
    int filled() {
        int count = size();
        while (count > 0 && cells.get(count - 1).isEmpty()) {
            count--;
        }
        return count;
    }

    Stream<String> from(int column) {
        return cells.stream().skip(column);
    }

    BadFile problem(int column, String what) {
        return new BadFile("row " + line + ", column " + (column + 1) + ": " + what);
    }
}
