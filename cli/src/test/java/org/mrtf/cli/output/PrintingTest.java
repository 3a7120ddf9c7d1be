package org.mrtf.cli.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrintingTest {
    @ParameterizedTest
    @CsvSource({"0, 0", "0.0499996, 0.05", "1234567, 1235000", "1.25e-7, 1.25e-7", "-1e300, -1e300", "NaN, nan"})
    void briefNumbersHaveFourDigits(double value, String text) {
        assertThat(Formatting.brief(value)).isEqualTo(text);
    }

    @Property
    void exactNumbersParseBack(@ForAll long bits) {
        double value = Double.longBitsToDouble(bits);
        Assume.that(Double.isFinite(value) && value != 0);
        assertThat(Double.parseDouble(Formatting.exact(value))).isEqualTo(value);
    }

    @Test
    void jsonEscapesTextAndHasNoInfinity() {
        assertThat(JsonWriter.of(Map.of("a\"\n\u00b0", List.of(1.5, Double.POSITIVE_INFINITY, Map.of()))))
                .isEqualTo("{\"a\\\"\\u000a\\u00b0\": [1.5, null, {}]}");
    }

    @Test
    void theTimeLeftFollowsFromThePaceSoFar() {
        assertThat(ProgressLine.render("compressing", 0.25, Duration.ofMinutes(30)))
                .isEqualTo("compressing [######------------------]  25% 30:00, 1:30:00 left");
    }

    @Test
    void aFailureWipesTheBarAndIsOneLineWithoutEscapes() {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(new ByteArrayOutputStream(), err, true);
        terminal.status("bar");
        terminal.fail("first\nline \u001b[2J");
        terminal.fail("a consequence");
        terminal.status("late bar");
        assertThat(err.toString(StandardCharsets.UTF_8))
                .isEqualToIgnoringNewLines("\rbar\r\r   \rmrtf: first line  [2J\n");
    }
}
