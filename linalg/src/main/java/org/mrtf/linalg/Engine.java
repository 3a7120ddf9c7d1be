package org.mrtf.linalg;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the engine once, on first use: OpenBLAS if it loads, and ojAlgo if not or if the system property {@code
 * mrtf.engine} is {@code ojalgo}. OpenBLAS is set to one thread, since products are shared among Java threads.
 */
public final class Engine {
    private static volatile @Nullable String fallbackReason;

    private Engine() {}

    private static final class Chosen {
        static final Kernels KERNELS = choose();
    }

    static Kernels kernels() {
        return Chosen.KERNELS;
    }

    private static Kernels choose() {
        if (!"ojalgo".equalsIgnoreCase(System.getProperty("mrtf.engine"))) {
            try {
                return new OpenBlasKernels();
            } catch (LinkageError | RuntimeException e) {
                fallbackReason = e.toString().lines().findFirst().orElse("");
            }
        }
        return OjAlgoKernels.create();
    }

    /** Starts to load the engine in the background, which takes a fifth of a second. */
    public static void preload() {
        Thread loader = new Thread(Engine::kernels, "mrtf-engine");
        loader.setDaemon(true);
        loader.start();
    }

    /** Either {@code openblas} or {@code ojalgo}. */
    public static String name() {
        return kernels().name();
    }

    /** Why OpenBLAS did not load, if that has been tried and has failed. Asking loads nothing. */
    public static Optional<String> fallbackReason() {
        return Optional.ofNullable(fallbackReason);
    }
}
