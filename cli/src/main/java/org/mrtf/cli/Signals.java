package org.mrtf.cli;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import org.mrtf.cli.output.Terminal;

/** Makes Ctrl-C and a request to terminate failures like any other: one line, and exit status 1. */
final class Signals {
    static final String INTERRUPTED = "interrupted; no partial file was kept, so run the command again to finish";

    private Signals() {}

    static void endWithOneLine(Terminal terminal) {
        Thread installer = new Thread(() -> install(terminal), "mrtf-signals");
        installer.setDaemon(true);
        installer.start();
    }

    /** The JDK's only access to signals cannot be named in source without a warning that nothing suppresses. */
    private static void install(Terminal terminal) {
        InvocationHandler end = (proxy, method, arguments) -> {
            terminal.fail(INTERRUPTED);
            // Shutdown hooks remove the temporary files.
            System.exit(Failure.FAILED);
            return proxy;
        };
        try {
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            Object handler = Proxy.newProxyInstance(Signals.class.getClassLoader(), new Class<?>[] {handlerType}, end);
            for (String name : List.of("INT", "TERM")) {
                signal.getMethod("handle", signal, handlerType)
                        .invoke(null, signal.getConstructor(String.class).newInstance(name), handler);
            }
        } catch (ReflectiveOperationException e) {
            // The JVM's own handlers then apply, which run the same hooks and only lack the message.
        }
    }
}
