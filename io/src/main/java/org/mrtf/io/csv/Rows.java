package org.mrtf.io.csv;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.mrtf.io.core.BadFile;

/** The rows of a text under one delimiter, parsed anew for each pass, since their cells would fill the memory. */
record Rows(String text, char delimiter, int notesFrom, int notesTo) {
    /** The delimiter of a single column. */
    static final char NONE = '\1';

    private static final String CANDIDATES = "\t;|, ";
    private static final int SAMPLE_CHARACTERS = 1 << 18;
    private static final Pattern DECLARATION = Pattern.compile("(?i)\\A\"?sep=([^\"\n])\"?[^\n]*");
    private static final Pattern QUOTED_GAP = Pattern.compile("(?m)^ *+(\" *+\"|' *+') *+$");
    private static final Pattern COMMENT =
            Pattern.compile("(?m)^[ \t]*+(#(?!N/?A|NV|DIV|VALUE|REF|NUM|NAME)|%|//).*+$");

    static Rows of(String whole, Optional<Character> given) {
        Matcher declared = DECLARATION.matcher(whole);
        Optional<Character> delimiter =
                declared.find() ? given.or(() -> Optional.of(declared.group(1).charAt(0))) : given;

        String text = COMMENT.matcher(declared.replaceFirst("")).replaceAll("");
        return new Rows(text, delimiter.orElseGet(() -> sniff(text)), 0, 0)
                .withQuotedGaps()
                .withoutNotes();
    }

    /** In a table of one column an empty cell is written in quotes, which tell it from a blank line. */
    private Rows withQuotedGaps() {
        boolean oneColumn = stream()
                .limit(TableMargins.SAMPLE_ROWS)
                .filter(row -> row.from(0).anyMatch(Cell::isNumber))
                .allMatch(row -> row.size() == 1);
        return oneColumn ? new Rows(QUOTED_GAP.matcher(text).replaceAll("NA"), delimiter, 0, 0) : this;
    }

    /** These rows without the columns of text, such as remarks or classes, to the right of the numbers. */
    private Rows withoutNotes() {
        List<Row> sample = stream()
                .limit(TableMargins.SAMPLE_ROWS)
                .filter(row -> row.from(0).anyMatch(Cell::isNumber))
                .toList();
        int width = sample.stream().mapToInt(Row::size).max().orElse(0);
        int from = width;
        for (int column = width - 1; column > 0; column--) {
            int at = column;
            if (!sample.stream().allMatch(row -> Cell.isLabel(row.cell(at)) || Cell.isGap(row.cell(at)))) {
                break;
            }
            long texts =
                    sample.stream().filter(row -> Cell.isLabel(row.cell(at))).count();
            from = texts > 1 || (texts == 1 && sample.size() > 2) ? column : from;
        }
        return new Rows(text, delimiter, from, from < width ? width : from);
    }

    /** The delimiter under which the most digits fall into cells that are numbers. */
    private static char sniff(String text) {
        int end = text.indexOf('\n', SAMPLE_CHARACTERS);
        String sample = end < 0 ? text : text.substring(0, end);
        char best = ' ';
        long most = 0;
        for (char candidate : (CANDIDATES + NONE).toCharArray()) {
            long digits = 0;
            try {
                for (Row row : new Rows(sample, candidate, 0, 0).all()) {
                    if (candidate == NONE || row.size() > 1) {
                        digits += digitsOfNumbers(row, candidate);
                    }
                }
            } catch (BadFile brokenQuotes) {
                // The rows before the fault still count, and the real pass reports it.
            }
            if (digits > most) {
                best = candidate;
                most = digits;
            }
        }
        return best;
    }

    /** After a word and a space, a number may be part of a name, as in "Site 2", and is no evidence. */
    private static long digitsOfNumbers(Row row, char delimiter) {
        return IntStream.range(0, row.size())
                .filter(column -> Cell.isNumber(row.cell(column))
                        && !(delimiter == ' ' && column > 0 && Cell.isText(row.cell(column - 1))))
                .mapToLong(column ->
                        row.cell(column).chars().filter(Character::isDigit).count())
                .sum();
    }

    Iterable<Row> all() {
        return () -> stream().iterator();
    }

    Stream<Row> stream() {
        return parse().map(row -> row.size() > notesFrom && row.size() <= notesTo
                ? new Row(row.line(), row.cells().subList(0, notesFrom))
                : row);
    }

    private Stream<Row> parse() {
        if (delimiter == ' ') {
            long[] line = {0};
            Pattern word = Pattern.compile("\"[^\"]*+\"|[^ \t]++");
            return text.lines()
                    .map(each -> new Row(
                            ++line[0],
                            word.matcher(each)
                                    .results()
                                    .map(found -> Cell.clean(found.group()))
                                    .toList()))
                    .filter(row -> row.size() > 0);
        }
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(delimiter != '\t')
                .setTrailingData(true)
                .get();
        try {
            CSVParser parser = CSVParser.parse(text, format);
            Iterator<CSVRecord> records = parser.iterator();
            return Stream.generate(() -> next(parser, records))
                    .takeWhile(Optional::isPresent)
                    .map(Optional::orElseThrow)
                    .filter(row -> row.size() > 1 || row.filled() > 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Optional<Row> next(CSVParser parser, Iterator<CSVRecord> records) {
        long before = parser.getCurrentLineNumber();
        try {
            if (!records.hasNext()) {
                return Optional.empty();
            }
            List<String> cells = records.next().stream().map(Cell::clean).toList();
            return Optional.of(new Row(parser.getCurrentLineNumber(), cells));
        } catch (UncheckedIOException e) {
            throw new BadFile("a quote from row " + (before + 1) + " on is never closed; close or delete it");
        }
    }
}
