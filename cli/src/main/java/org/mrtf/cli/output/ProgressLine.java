package org.mrtf.cli.output;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressState;
import org.mrtf.api.Progress;

/** A progress bar with the time left. It appears only once the work has lasted a moment, and leaves no trace. */
final class ProgressLine implements Progress, AutoCloseable {
    private static final int STEPS = 100_000;
    private static final int BAR_WIDTH = 24;
    private static final int QUIET_MILLIS = 500;

    private final ProgressBar bar;
    private final AtomicLong furthest = new AtomicLong();

    ProgressLine(Terminal terminal, String task) {
        bar = ProgressBar.builder()
                .setTaskName(task)
                .setInitialMax(STEPS)
                .setUpdateIntervalMillis(200)
                .continuousUpdate()
                .setRenderer((state, width) -> render(task, state))
                .setConsumer(new StatusLine(terminal))
                .build();
    }

    private static String render(String task, ProgressState state) {
        Duration elapsed = state.getTotalElapsed();
        return elapsed.toMillis() < QUIET_MILLIS ? "" : render(task, state.getNormalizedProgress(), elapsed);
    }

    static String render(String task, double done, Duration elapsed) {
        int filled = (int) (done * BAR_WIDTH);
        String left = done < 0.01
                ? ""
                : ", " + clock(Duration.ofMillis((long) (elapsed.toMillis() * (1 - done) / done) + 999)) + " left";
        return Formatting.format(
                "%s [%s%s] %3d%% %s%s",
                task, "#".repeat(filled), "-".repeat(BAR_WIDTH - filled), (int) (100 * done), clock(elapsed), left);
    }

    private static String clock(Duration time) {
        return time.toHours() == 0
                ? Formatting.format("%d:%02d", time.toMinutes(), time.toSecondsPart())
                : Formatting.format("%d:%02d:%02d", time.toHours(), time.toMinutesPart(), time.toSecondsPart());
    }

    /** Threads report out of order, and the bar never moves back. */
    @Override
    public void update(double fraction) {
        bar.stepTo(furthest.accumulateAndGet((long) (Math.min(1, fraction) * STEPS), Math::max));
    }

    @Override
    public void close() {
        bar.close();
    }

    private static final class StatusLine implements ProgressBarConsumer {
        private final Terminal terminal;
        private boolean closed;

        StatusLine(Terminal terminal) {
            this.terminal = terminal;
        }

        @Override
        public int getMaxRenderedLength() {
            return 80;
        }

        @Override
        public synchronized void accept(String line) {
            if (!closed) {
                terminal.status(line);
            }
        }

        @Override
        public synchronized void close() {
            closed = true;
            terminal.status("");
        }
    }
}
