package org.mrtf.linalg;

import java.io.File;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the engine once, on first use: OpenBLAS if it loads, and ojAlgo if not or if the system property {@code
 * mrtf.engine} is {@code ojalgo}. OpenBLAS is set to one thread, since products are shared among Java threads.
 *
 * <p>OpenBLAS is unpacked once, into {@code $XDG_CACHE_HOME/mrtf/native} or else {@code ~/.javacpp/cache}. The system
 * property {@code org.bytedeco.javacpp.cachedir} overrides both.
 */
public final class Engine {
    private static final String CACHE_PROPERTY = "org.bytedeco.javacpp.cachedir";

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
                chooseCacheFolder();
                return new OpenBlasKernels();
            } catch (LinkageError | RuntimeException e) {
                fallbackReason = e.toString().lines().findFirst().orElse("");
            }
        }
        return OjAlgoKernels.create();
    }

    /** JavaCPP unpacks OpenBLAS into the home folder unless it is given another, and on a cluster that is often small. */
    private static void chooseCacheFolder() {
        String cacheHome = System.getenv("XDG_CACHE_HOME");
        // The XDG specification says to ignore a relative path.
        if (cacheHome != null && new File(cacheHome).isAbsolute()) {
            System.getProperties().putIfAbsent(CACHE_PROPERTY, new File(cacheHome, "mrtf/native").getPath());
        }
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
