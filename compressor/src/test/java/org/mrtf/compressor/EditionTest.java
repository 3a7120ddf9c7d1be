package org.mrtf.compressor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.OutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.Header;
import org.mrtf.codec.MrtfWriter;

class EditionTest {
    private static final ArraySource WAVES =
            SampleArrays.source(SampleArrays.waves(Shape.of(30, 40), 0.01, 1), ValueType.FLOAT32);
    private static final Compressor FIRST = Compressor.to(Target.error(0.1)).withEdition(1);

    private final ScratchFolder scratch = new ScratchFolder();

    @AfterEach
    void close() {
        scratch.close();
    }

    @Test
    void filesAndTheirSumsStayWithinTheFirstEdition() {
        MrtfFile file = scratch.compressed(FIRST, WAVES);
        MrtfFile sum = scratch.written(path -> Calculator.exact().withEdition(1).add(file, file, path));
        assertThat(file.summary().edition()).isEqualTo(1);
        assertThat(sum.summary().edition()).isEqualTo(1);
    }

    @Test
    void anInputThatNeedsMoreIsRefusedByName() {
        ArraySource ranged =
                ArraySource.of(WAVES.readAll(), WAVES.info().withValidRange(ValidRange.of(ValueType.FLOAT32, 0, 1)));
        assertThatThrownBy(() -> scratch.compressed(FIRST, ranged))
                .isInstanceOf(MrtfException.class)
                .hasMessage("the array's feature 'valid-range' needs edition 2 of the format; leave out --edition 1");
        assertThat(scratch.files()).isEmpty();
        assertThat(scratch.compressed(FIRST.withEdition(2), ranged).summary().edition())
                .isEqualTo(2);
    }

    @Test
    void anOptionThatNeedsMoreIsRefusedByName() {
        assertThatThrownBy(() -> Compressor.to(Target.maxRelativeError(0.1)).withEdition(1))
                .hasMessageContaining("--max-relative-error");
        assertThatThrownBy(() -> Compressor.to(Target.rmse(1).keepingZeros()).withEdition(1))
                .hasMessageContaining("--keep-zeros");
        assertThatThrownBy(() -> Compressor.to(Target.rmse(1).perSlice(0)).withEdition(1))
                .hasMessageContaining("--per-slice");
        assertThatThrownBy(() -> FIRST.withEdition(3)).hasMessage("--edition 3 is impossible; give 1 or 2");
    }

    @Test
    void theWriterRefusesATileThatNeedsMore() throws Exception {
        MrtfWriter writer = MrtfWriter.start(
                OutputStream.nullOutputStream(), Header.of(WAVES.info()).withEditionLimit(1));
        EncodedTile clamped = EncodedTile.verbatim(WAVES.readAll()).withClamp(ValidRange.of(ValueType.FLOAT32, 0, 1));
        assertThatThrownBy(() -> writer.append(clamped)).hasMessageContaining("'clamp' needs edition 2");
    }
}
