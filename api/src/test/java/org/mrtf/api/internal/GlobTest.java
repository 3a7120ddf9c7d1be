package org.mrtf.api.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlobTest {
    @ParameterizedTest
    @CsvSource({
        "Q*, g/QRAIN, true",
        "Q*, Qs/rain, false",
        "q*, QRAIN, false",
        "[UV]1?, V10, true",
        "[!UV]10, V10, false",
        "a.b, axb, false",
        "T[K], T[K], true",
        "g/*, g/t, true",
        "g/*, g/h/t, false",
        "g/**, g/h/t, true",
        "/t, t, true",
        "/t, g/t, false"
    })
    void aPatternMatchesANameOrAPathAsInAShell(String pattern, String path, boolean matches) {
        assertThat(new Glob(pattern).matches(path)).isEqualTo(matches);
    }
}
