package org.mrtf.cli.options;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mrtf.compressor.Target;

/** A value of {@code --for}: PATTERN:TARGET=VALUE, and then perhaps {@code ,keep-zeros} and {@code ,per-slice=MODE}. */
record PatternTarget(String pattern, Target target) {
    /** A pattern may hold colons and a list of ranks commas, so each ends only where a known word follows. */
    private static final Pattern FORM =
            Pattern.compile("(?s)(.+):\\s*(?:--)?([a-zA-Z_-]+)\\s*=\\s*([^,]*(?:,\\s*\\d[^,]*)*)(,.*)?");

    static PatternTarget parse(String text) {
        Matcher parts = FORM.matcher(text);
        UsageException.require(
                parts.matches(),
                "--for '" + text + "' is not PATTERN:TARGET=VALUE; write it as in --for 'Q*:max-error=0.01'");
        Target target = target(text, word(parts.group(2)), parts.group(3).strip());
        String additions = parts.group(4);
        for (String addition :
                additions == null ? new String[0] : additions.substring(1).split(",", -1)) {
            String[] nameAndMode = addition.split("=", 2);
            boolean perSlice = nameAndMode.length == 2 && word(nameAndMode[0]).equals("per-slice");
            UsageException.require(
                    perSlice || word(addition).equals("keep-zeros"),
                    "--for '" + text + "' has the unknown addition '" + addition
                            + "'; add keep-zeros or per-slice=MODE");
            target = perSlice ? target.perSlice(nameAndMode[1].strip()) : target.keepingZeros();
        }
        return new PatternTarget(parts.group(1), target);
    }

    private static String word(String typed) {
        return typed.strip().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    private static Target target(String text, String name, String value) {
        Target.Kind kind = Arrays.stream(Target.Kind.values())
                .filter(known -> known.toString().equals(name))
                .findFirst()
                .orElseThrow(() -> new UsageException("--for '" + text + "' has the unknown target '" + name
                        + "'; give one of " + Arrays.toString(Target.Kind.values())));
        return switch (kind) {
            case ERROR -> Target.error(number(text, value));
            case PSNR -> Target.psnr(number(text, value));
            case RMSE -> Target.rmse(number(text, value));
            case NRMSE -> Target.nrmse(number(text, value));
            case MAX_ERROR -> Target.maxError(number(text, value));
            case MAX_RELATIVE_ERROR -> Target.maxRelativeError(number(text, value));
            case RATIO -> Target.ratio(number(text, value));
            case RANK -> Target.rank(OptionValues.ranks(value));
        };
    }

    private static double number(String text, String value) {
        try {
            return new BigDecimal(value).doubleValue();
        } catch (NumberFormatException e) {
            throw new UsageException(
                    "--for '" + text + "' has '" + value + "' in place of a number; give one such as 0.01");
        }
    }

    /** This target with the zeros kept, if it is of a kind that can keep them. */
    Target keepingZerosIf(boolean wanted) {
        return wanted && target.kind() != Target.Kind.RATIO && target.kind() != Target.Kind.RANK
                ? target.keepingZeros()
                : target;
    }
}
