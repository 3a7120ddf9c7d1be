package org.mrtf.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mrtf.api.Ranks;
import org.mrtf.cli.commands.CommandTable;
import org.mrtf.cli.options.OptionValues;

class UsageTest extends CommandFixture {
    /** None of the files exists: wrong arguments are found before any is opened. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ""                                                    | mrtf --help
            compres                                               | did you mean 'compress'
            compress @a.npy --error 0.1                           | OUT.mrtf
            compress @a.npy @b.mrtf                               | no target
            compress @a.npy @b.mrtf --eror 0.1                    | did you mean '--error'
            compress @a.npy @b.mrtf extra --error 0.1             | unexpected argument 'extra'
            compress @a.npy - --error 0.1                         | name a file
            compress @a.npy @b.mrtf --error 0.1 --rank 3          | only one
            compress @a.npy @b.mrtf --error -0.1                  | at least 0
            compress @a.npy @b.mrtf --error NaN                   | finite
            compress @a.npy @b.mrtf --error small                 | 'small' is not a number
            compress @a.npy @b.mrtf --ratio 0                     | above 0
            compress @a.npy @b.mrtf --rank 3,,4                   | whole numbers
            compress @a.npy @b.mrtf --rank -3                     | at least 0
            compress @a.npy @b.mrtf --rank 99999999999            | too large
            compress @a.npy @b.mrtf --rank 3,4 --depth 4          | do not fit depth
            compress @a.npy @b.mrtf --rank 3 --depth 1.5          | not a whole number
            compress @a.npy @b.mrtf --rank 3 --batch 2,0          | at least 1
            compress @a.npy @b.mrtf --rank 3 --sweeps 0           | at least 1
            compress @a.npy @b.mrtf --rank 3 --solver best        | fast, alternating, levelwise
            compress @a.npy @b.mrtf --rank 3 --format ring        | 'ring' is not installed
            compress @a.npy @b.mrtf --rank 3 --threads 0          | --threads 0
            compress @a.npy @b.mrtf --rank 3 --memory lots        | 512M
            compress @a.npy @b.mrtf --rank 3 --shape 4,4          | --type
            convert @a.raw @b.npy --shape 4 --type complex        | float32
            convert @a.csv @b.npy --decimal x                     | decimal mark
            convert @a.npy @b.doc                                 | .npy
            convert @a.npy @b.mrtf                                | mrtf compress
            decompress @a.mrtf @b.npy --downsample 0              | at least 1
            decompress @a.mrtf @b.npy --up-to-level -1            | 0 or more
            decompress @a.mrtf @b.npy --dtype int8                | float64
            add @a.mrtf @b.mrtf @c.mrtf --error 0.1 --rank 2      | only one
            conformance --failures @known.txt                     | after --
            scale @a.mrtf Infinity @c.mrtf                        | finite
            contract @a.mrtf @c.mrtf --mode 0                     | --vector
            contract @a.mrtf @c.mrtf --mode -1 --vector @v.npy    | count from 0
            """)
    void wrongArgumentsExitWithTwo(String line, String cure) {
        assertThat(refuse(2, line)).contains(cure);
    }

    @ParameterizedTest
    @EnumSource
    void everyCommandIsListedAndHasAnExample(CommandTable command) {
        String help = succeed(command.word() + " --help");
        assertThat(help).contains("Usage: mrtf " + command.word());
        assertThat(help.substring(help.indexOf("Examples:"))).contains("mrtf " + command.word());
        assertThat(succeed("--help")).contains("\n  " + command.word() + " ");
        assertThat(succeed("help " + command.word())).isEqualTo(help);
    }

    @ParameterizedTest
    @CsvSource({"4096, 4096", "512M, 536870912", "1.5GiB, 1610612736", "2gb, 2147483648", "64k, 65536"})
    void sizesArePowersOf1024(String text, long bytes) {
        assertThat(OptionValues.bytes("--memory", text)).isEqualTo(bytes);
    }

    @Test
    void aLevelMayHaveARankForEachBond() {
        assertThat(OptionValues.ranks("0,8x6,4")).containsExactly(Ranks.of(0), Ranks.of(8, 6), Ranks.of(4));
    }
}
