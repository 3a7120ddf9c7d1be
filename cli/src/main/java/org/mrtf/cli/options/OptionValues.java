package org.mrtf.cli.options;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrtf.api.Ranks;
import org.mrtf.multires.ExtKind;

/** Reads the values of options, and says in the user's terms what is wrong with one. */
public final class OptionValues {
    private OptionValues() {}

    /** Sizes such as {@code 64,64,8} or {@code 64x64x8}. */
    static long[] sizes(String option, String text) {
        return wholeNumbers(option, text, text.split("[,x]", -1), 1, Long.MAX_VALUE, "2 or 4,4,1");
    }

    public static int[] factors(String option, String text) {
        return narrowed(wholeNumbers(option, text, text.split("[,x]", -1), 1, Integer.MAX_VALUE, "2 or 4,4,1"));
    }

    /** Distinct modes such as {@code 0,2} or {@code lat,lon}. A number is a number, even if an axis has it as its name. */
    public static int[] modes(String option, String text, List<String> axisNames) {
        List<String> names = axisNames.stream().filter(name -> !name.isEmpty()).toList();
        String[] words = text.split(",", -1);
        int[] modes = new int[words.length];
        for (int i = 0; i < words.length; i++) {
            String word = words[i].strip();
            boolean named = names.contains(word) && names.indexOf(word) == names.lastIndexOf(word);
            modes[i] = word.matches("\\d{1,9}") ? Integer.parseInt(word) : named ? axisNames.indexOf(word) : -1;
            UsageException.require(
                    modes[i] >= 0,
                    option + " " + text + " is impossible; give modes counted from 0, as in 0 or 1,2"
                            + (names.isEmpty()
                                    ? ""
                                    : ", or names that one axis has among " + String.join(", ", names)));
        }
        UsageException.require(
                Arrays.stream(modes).distinct().count() == modes.length,
                option + " " + text + " names a mode twice; give each once");
        return modes;
    }

    /** Ranks by level, such as {@code 8,8,4}; a level may have one for each bond, as in {@code 8x6,4x4}. */
    public static List<Ranks> ranks(String text) {
        List<Ranks> levels = new ArrayList<>();
        for (String level : text.split(",", -1)) {
            levels.add(Ranks.of(
                    narrowed(wholeNumbers("--rank", text, level.split("x", -1), 0, Integer.MAX_VALUE, "8 or 8,8,4"))));
        }
        return levels;
    }

    /** Kinds of ext, such as {@code auto} or {@code block,cosine,cosine}. */
    static ExtKind[] extKinds(String text) {
        return Arrays.stream(text.split(",", -1))
                .map(
                        word -> Arrays.stream(ExtKind.values())
                                .filter(kind -> kind.name().equalsIgnoreCase(word.strip()))
                                .findFirst()
                                .orElseThrow(
                                        () -> new UsageException(
                                                "--ext " + text
                                                        + " is impossible; give block, cosine or auto, or one for each mode as in block,cosine")))
                .toArray(ExtKind[]::new);
    }

    /** Bytes such as {@code 512M} or {@code 1.5GiB}. Every prefix is a power of 1024, as for the JVM. */
    public static long bytes(String option, String text) {
        Matcher size = Pattern.compile("(\\d{1,18}(?:\\.\\d+)?) ?(?:([KMGT])I?)?B?")
                .matcher(text.strip().toUpperCase(Locale.ROOT));
        UsageException.require(size.matches(), option + " " + text + " is not a size; give one such as 512M or 2G");
        int power = size.group(2) == null ? 0 : 1 + "KMGT".indexOf(size.group(2));
        return (long) Math.scalb(Double.parseDouble(size.group(1)), 10 * power);
    }

    static char character(String option, String text) {
        if (text.equals("tab") || text.equals("\\t")) {
            return '\t';
        }
        UsageException.require(text.length() == 1, option + " '" + text + "' is not one character; give one, or tab");
        return text.charAt(0);
    }

    private static long[] wholeNumbers(
            String option, String text, String[] words, long least, long most, String example) {
        long[] numbers = new long[words.length];
        for (int i = 0; i < words.length; i++) {
            String word = words[i].strip();
            numbers[i] = word.matches("\\d{1,18}") ? Long.parseLong(word) : -1;
            UsageException.require(
                    numbers[i] >= least,
                    option + " " + text + " is impossible; give whole numbers of at least " + least + ", as in "
                            + example);
            UsageException.require(numbers[i] <= most, option + " " + text + " is too large; give at most " + most);
        }
        return numbers;
    }

    private static int[] narrowed(long[] numbers) {
        return Arrays.stream(numbers).mapToInt(Math::toIntExact).toArray();
    }
}
