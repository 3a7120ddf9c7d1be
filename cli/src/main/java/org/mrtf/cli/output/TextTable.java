package org.mrtf.cli.output;

import java.util.ArrayList;
import java.util.List;

/** Rows of text, printed in aligned columns. */
public final class TextTable {
    private final List<List<String>> rows = new ArrayList<>();
    private int firstRightAligned = Integer.MAX_VALUE;
    private int lastRightAligned;

    public TextTable alignRight(int first, int last) {
        firstRightAligned = first;
        lastRightAligned = last;
        return this;
    }

    public TextTable row(Object... cells) {
        List<String> row = new ArrayList<>();
        for (Object cell : cells) {
            row.add(Formatting.oneLine(cell.toString()));
        }
        rows.add(row);
        return this;
    }

    public void print(Terminal terminal) {
        List<Integer> widths = new ArrayList<>();
        for (List<String> row : rows) {
            for (int column = 0; column < row.size(); column++) {
                if (column == widths.size()) {
                    widths.add(0);
                }
                widths.set(column, Math.max(widths.get(column), row.get(column).length()));
            }
        }
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int column = 0; column < row.size(); column++) {
                String cell = row.get(column);
                String padding = " ".repeat(widths.get(column) - cell.length());
                line.append(column < firstRightAligned || column > lastRightAligned ? cell + padding : padding + cell)
                        .append("  ");
            }
            terminal.println(line.toString().stripTrailing());
        }
    }
}
