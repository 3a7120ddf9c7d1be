package org.mrtf.cli.options;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads a number or a choice, with messages that name no Java type. It is a class and not lambdas, which the class
 * archive cannot hold for picocli's interfaces.
 */
public final class ValueConverter<T> implements ITypeConverter<T> {
    private final Class<T> type;

    private ValueConverter(Class<T> type) {
        this.type = type;
    }

    public static CommandLine registerAll(CommandLine line) {
        line.registerConverter(double.class, new ValueConverter<>(Double.class));
        line.registerConverter(int.class, new ValueConverter<>(Integer.class));
        register(line, Double.class);
        register(line, Integer.class);
        for (ArgSpec argument : line.getCommandSpec().args()) {
            if (argument.type().isEnum()) {
                register(line, argument.type());
            }
        }
        return line;
    }

    private static <T> void register(CommandLine line, Class<T> type) {
        line.registerConverter(type, new ValueConverter<>(type));
    }

    @Override
    public T convert(String text) {
        if (type.isEnum()) {
            return type.cast(choice((Enum<?>[]) type.getEnumConstants(), text));
        }
        return type == Double.class ? type.cast(number(text)) : type.cast(wholeNumber(text));
    }

    private static double number(String text) {
        try {
            return Double.parseDouble(text);
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a number such as 0.05 or 1e-3");
        }
    }

    private static int wholeNumber(String text) {
        if (!text.matches("-?\\d{1,9}")) {
            throw new TypeConversionException("'" + text + "' is not a whole number of up to nine digits");
        }
        return Integer.parseInt(text);
    }

    private static Enum<?> choice(Enum<?>[] choices, String word) {
        for (Enum<?> choice : choices) {
            if (choice.name().equalsIgnoreCase(word)) {
                return choice;
            }
        }
        String names = Arrays.stream(choices).map(Enum::name).collect(Collectors.joining(", "));
        throw new TypeConversionException("'" + word + "' is not one of " + names.toLowerCase(Locale.ROOT));
    }
}
