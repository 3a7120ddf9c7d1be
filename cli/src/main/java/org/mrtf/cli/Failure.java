package org.mrtf.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.concurrent.CancellationException;
import org.mrtf.api.MrtfException;
import org.mrtf.cli.options.UsageException;
import org.mrtf.cli.output.Formatting;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What the user is told when a command fails, and the exit status. */
public record Failure(String message, int status) {
    static final int FAILED = 1;
    static final int MISUSED = 2;

    public static Failure of(Throwable thrown) {
        if (thrown instanceof ParameterException e) {
            return new Failure(misuse(e), MISUSED);
        }
        return new Failure(explain(thrown), thrown instanceof UsageException ? MISUSED : FAILED);
    }

    private static String misuse(ParameterException e) {
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        String help = "see '" + command + " --help'";
        if (e instanceof UnmatchedArgumentException unmatched) {
            String word = unmatched.getUnmatched().get(0);
            String kind = unmatched.isUnknownOption()
                    ? "unknown option"
                    : command.equals("mrtf") ? "unknown command" : "unexpected argument";
            String cure = unmatched.getSuggestions().stream()
                    .findFirst()
                    .map(nearest -> "did you mean '" + nearest + "'? If not, " + help)
                    .orElse(help);
            return kind + " '" + word + "'; " + cure;
        }
        String cause = String.valueOf(e.getMessage()).replaceFirst("^Error: ", "");
        return Character.toLowerCase(cause.charAt(0)) + cause.substring(1) + "; " + help;
    }

    private static String explain(Throwable thrown) {
        // A library may have blamed the input for what was a lack of memory.
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof OutOfMemoryError) {
                return "out of memory (the limit is "
                        + Formatting.size((double) Runtime.getRuntime().maxMemory())
                        + "); work on less at once with --memory, --tile, --region or lower ranks,"
                        + " or raise the limit as in MRTF_JAVA_OPTS=-Xmx16g";
            }
        }
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof MrtfException) {
                return String.valueOf(cause.getMessage());
            } else if (cause instanceof CancellationException || cause instanceof InterruptedException) {
                return Signals.INTERRUPTED;
            } else if (cause instanceof NoSuchFileException e) {
                return e.getFile() + " does not exist; check its name";
            } else if (cause instanceof AccessDeniedException e) {
                return "permission to use " + e.getFile() + " was denied; change its permissions or choose another";
            } else if (cause instanceof IOException) {
                return "reading or writing failed (" + cause.getMessage() + "); check the files and the free space";
            }
        }
        return "internal error (" + thrown + "); please report it, with the output under MRTF_TRACE=1";
    }
}
