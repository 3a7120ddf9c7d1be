package org.mrtf.cli.worker;

import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;

/** Sends what is written to the caller. Each write is a message, so it belongs behind a buffer. */
final class CallerStream extends OutputStream {
    private final Call call;

    CallerStream(Call call) {
        this.call = call;
    }

    @Override
    public void write(int value) {
        write(new byte[] {(byte) value}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        call.tell(List.of("write"), ByteBuffer.wrap(bytes, offset, length));
    }
}
