package org.mrtf.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;

class CsvTest {
    private static final double GAP = Double.NaN;

    private static TypedArray read(byte[] bytes, ReadOptions options) {
        try (ArraySource source = ArrayFiles.open(new ByteArrayInputStream(bytes), options)) {
            return source.readAll();
        }
    }

    private static TypedArray read(String text) {
        return read(text.getBytes(StandardCharsets.UTF_8), ReadOptions.defaults());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1.5,-2,3\n4,,1250\n",
                "\ufeff1.5,-2,3\r\n4,NA,1250",
                "1.5, -2, 3\r\r4, nan, 1.25e3\r\r",
                "1,5;-2;3\n4;#N/A;1.250,0\n",
                "sep=;\n1,5;-2;3;\n4;;1250;\n",
                "1.5\t-2\t3\n4\t\t1,250.0\n",
                "  1.5   -2  3\n  4  NaN  1.25D+03\n",
                "\"1,5\",\"\u22122\",\"3\"\n\"4\",\"\",\"1\u00a0250\"\n",
                "# made by hand\na,b,c\n1.5,-2,3\n4,,1250\n",
                "Run 7, 2024\n\na,b,c\nm,s,kg\n1.5,-2,3\n4,,1250\n",
                "Results;;;\n;;;\nsite;a;b;c\nnorth;1,5;-2;3\n;;;\nsouth;4;;1250\n;;;\n",
                "a,b,c,remark\n1.5,-2,3,checked\n4,,1250,twice\n",
                "date,a,b,c\n2024-01-01,1.5,-2,3\n2024-01-02,4,,1250\n",
                ",a,b,c\n0,1.5,-2,3\n1,4,,1250\n",
                "site\tday 1\tday 2\tday 3\nSite 1\t1.5\t-2\t3\nSite 2\t4\t\t1250\n",
                ",0,1,2\n0,1.5,-2,3\n1,4,,1250\n",
                ",400,410,420\nx,1.5,-2,3\ny,4,,1250\n",
                "\"a\" \"b\" \"c\"\n\"1\" 1.5 -2 3\n\"2\" 4 NA 1250\n"
            })
    void aTableAsPeopleSaveItGivesTheCleanResult(String text) {
        TypedArray table = read(text);
        assertThat(table.shape()).isEqualTo(Shape.of(2, 3));
        assertThat(table.toDense().toArray()).containsExactly(1.5, -2, 3, 4, GAP, 1250);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a\n1.5\n\"\"\n3\n", "Sensor 2\r\n1.5\r\n\"\"\r\n3\r\n\r\n", "Oslo 1.5\nRome NA\nBern 3"})
    void aGapInOneColumnKeepsItsRow(String text) {
        assertThat(read(text).toDense().toArray()).containsExactly(1.5, GAP, 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "windows-1252"})
    void anyEncodingServes(String charset) {
        TypedArray table = read("Größe;°C\n1,5;2\n3;4\n".getBytes(Charset.forName(charset)), ReadOptions.defaults());
        assertThat(table.toDense().toArray()).containsExactly(1.5, 2, 3, 4);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1,2,3/4,x,6/7,8,9 | row 2, column 2: 'x' is not a number",
                "1,x,3/4,5,6/7,8,9 | row 1, column 2: 'x' is not a number",
                "1,2,3//oops,5,6/7,8,9 | row 3, column 1: 'oops' is not a number",
                "1,2,3/4,5/7,8,9 | row 2, column 3: this row has 2 cells where others have 3",
                "1,2/3,4,5/6,7 | row 2, column 3: this row has 3 cells where others have 2",
                "1,234;2/3;4 | row 1, column 1: '1,234' may have a decimal mark or a thousands separator",
                "1;2/3;4.567 | row 2, column 2: '4.567' may have a decimal mark",
                "1,5;2/3;4.5 | row 2, column 2: '4.5' is not a number with ','",
                "12%,1/15%,2 | row 1, column 1: '12%' is not a number",
                "1,2/,/3,4 | row 2, column 1: a row of empty cells",
                "depth/1,5/2,25 | row 2, column 1: under one name",
                "0,1,2/0.5,0.1,0.2/0.3,0.4,0.6 | row 1, column 1: this row may be a header",
                "1\t2/3\t4.000 | row 2, column 2: '4.000' may have a decimal mark",
                "a,1,2/b,3,4/Total,4,6 | row 3, column 1: 'Total' may sum up",
                "depth/#DIV!/2/3 | row 2, column 1: '#DIV!' is not a number",
                "just some words | no table of numbers"
            })
    void whatIsAmbiguousGetsItsRowColumnAndCause(String text, String message) {
        assertThatThrownBy(() -> read(text.replace('/', '\n')))
                .isInstanceOf(MrtfException.class)
                .hasMessageContaining(message);
    }

    @Test
    void optionsSettleWhatIsAmbiguous() {
        byte[] text = "0;1;2\n7;1,234;5\n8;6;7\n".getBytes(StandardCharsets.UTF_8);
        ReadOptions options = ReadOptions.defaults().withHeaderRows(1).withLabelColumns(1);
        assertThat(read(text, options.withDecimalMark(',')).toDense().toArray()).containsExactly(1.234, 5, 6, 7);
        assertThat(read(text, options.withDecimalMark('.')).toDense().toArray()).containsExactly(1234, 5, 6, 7);
        assertThat(read(
                                "d\n1,5\n2,25".getBytes(StandardCharsets.UTF_8),
                                ReadOptions.defaults().withDelimiter(';'))
                        .toDense()
                        .toArray())
                .containsExactly(1.5, 2.25);
    }
}
