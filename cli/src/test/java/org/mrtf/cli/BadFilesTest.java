package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mrtf.api.ValueType;

class BadFilesTest extends CommandFixture {
    @BeforeEach
    void writeFiles() throws IOException {
        saveWaves("a.npy", 0, ValueType.FLOAT32);
        succeed("compress @a.npy @a.mrtf --rank 3");
        for (String ending : List.of(".npy", ".mrtf")) {
            byte[] whole = Files.readAllBytes(folder.resolve("a" + ending));
            Files.write(folder.resolve("cut" + ending), Arrays.copyOf(whole, whole.length / 2));
            Files.write(folder.resolve("empty" + ending), new byte[0]);
            whole[whole.length / 2] ^= 1;
            Files.write(folder.resolve("flipped" + ending), whole);
        }
        Files.writeString(folder.resolve("words.csv"), "just some\nwords here\n");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            compress @missing.npy @a.mrtf --force --error 0.1 | missing.npy
            compress @empty.npy @a.mrtf --force --error 0.1   | empty
            compress @cut.npy @a.mrtf --force --error 0.1     | cut.npy
            compress @words.csv @a.mrtf --force --error 0.1   | words.csv
            compress @a.npy @a.mrtf --error 0.1               | --force
            compress @a.npy @a.npy --force --error 0.1        | is the input
            compress @a.npy @no/b.mrtf --error 0.1            | folder does not exist
            compress @a.npy @a.mrtf --force --ratio 1e6       | ratio
            compress @a.npy @b.mrtf --rank 2 --batch 2,2      | batch
            compress @a.npy @b.mrtf --rank 2 --format lowrank | lowrank
            decompress @missing.mrtf @b.npy                   | missing.mrtf
            decompress @cut.mrtf @a.npy --force               | cut.mrtf
            decompress @flipped.mrtf @a.npy --force           | checksum
            decompress @a.npy @b.npy                          | a.npy
            decompress @a.mrtf @a.npy                         | --force
            decompress @a.mrtf @a.mrtf --force                | is the input
            decompress @a.mrtf @b.npy --region 24             | 24
            info @missing.npy                                 | missing.npy
            info @empty.mrtf                                  | empty.mrtf
            verify @flipped.mrtf                              | checksum
            norm @cut.mrtf                                    | cut.mrtf
            contract @a.mrtf @b.mrtf --mode 0 --vector @a.npy | not a vector
            demo @a.npy                                       | name a folder
            """)
    void failureIsOneLineAndHarmsNothing(String line, String cause) {
        assertThat(refuse(1, line)).contains(cause);
    }

    @Test
    void verifyRefusesAnotherOriginal() {
        succeed("compress @a.npy @b.mrtf --error 0.01");
        saveWaves("other.npy", 1, ValueType.FLOAT32);
        assertThat(refuse(1, "verify @b.mrtf --against @other.npy")).contains("0.01");
    }

    @Test
    void aRegionThatIsNotSlicesIsAWrongArgument() {
        assertThat(refuse(2, "decompress @a.mrtf @b.npy --region 1-4")).contains("1-4");
    }
}
