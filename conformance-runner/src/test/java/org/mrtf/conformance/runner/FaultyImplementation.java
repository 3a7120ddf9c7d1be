package org.mrtf.conformance.runner;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.TypedArray;
import org.mrtf.spec.proto.Protocol;
import org.mrtf.spec.proto.Protocol.Request;
import org.mrtf.spec.proto.Protocol.Response;
import org.mrtf.spec.vectors.Vector;

/** The Java implementation, made wrong on purpose. */
enum FaultyImplementation {
    SKIPS_CHECKSUMS {
        @Override
        Response answer(Request request) {
            Request.Builder mended = request.toBuilder();
            if (request.hasRead()) {
                mended.setRead(request.getRead().toBuilder()
                        .setFile(withRightChecksums(request.getRead().getFile())));
            }
            return JAVA.answer(mended.build());
        }
    },
    /** The shape is right, so only the values can tell. */
    SWAPS_TWO_AXES {
        @Override
        Response answer(Request request) {
            Response right = JAVA.answer(request);
            if (right.getArray().getShapeCount() != 2) {
                return right;
            }
            TypedArray array = Messages.array(right.getArray());
            TypedArray swapped = TypedArray.zeros(array.shape(), array.type());
            int columns = array.shape().intSize(1);
            for (int cell = 0; cell < array.count(); cell++) {
                swapped.setBits(cell % columns * array.shape().intSize(0) + cell / columns, array.bits(cell));
            }
            return right.toBuilder().setArray(Messages.of(swapped)).build();
        }
    },
    /** Gives its operand back for arithmetic, writes f64 whatever was asked, and offers neither ext nor ave. */
    CUTS_CORNERS {
        @Override
        Response answer(Request request) {
            Response.Builder response = Response.newBuilder();
            return switch (request.getTaskCase()) {
                case ARITHMETIC ->
                    response.setFile(request.getArithmetic().getFirst()).build();
                case WRITE ->
                    JAVA.answer(request.toBuilder()
                            .setWrite(request.getWrite().toBuilder()
                                    .setEncoding("f64")
                                    .setMetadata(Protocol.Metadata.newBuilder().setScale(1)))
                            .build());
                case EXT, AVE -> response.setUnsupported("not yet").build();
                default ->
                    reads(request, "cp-f32.mrtf")
                            ? response.setUnsupported("no f32").build()
                            : JAVA.answer(request);
            };
        }
    },
    /** Hangs, dies and prints rubbish, each on one file. */
    BREAKS_DOWN {
        @Override
        Response answer(Request request) throws InterruptedException {
            if (reads(request, "metadata.mrtf")) {
                Thread.sleep(600_000);
            } else if (reads(request, "scalar.mrtf")) {
                System.err.println("x".repeat(200_000) + "\nsegmentation fault");
                System.exit(139);
            } else if (reads(request, "deep.mrtf")) {
                System.out.println("debug: got here");
            }
            return JAVA.answer(request);
        }
    };

    private static final JavaImplementation JAVA = new JavaImplementation(BaseFormats.installed());

    abstract Response answer(Request request) throws InterruptedException;

    private static boolean reads(Request request, String file) {
        return Arrays.equals(request.getRead().getFile().toByteArray(), Vector.bytes(file));
    }

    /** To mend every checksum is to check none. */
    private static ByteString withRightChecksums(ByteString file) {
        byte[] bytes = file.toByteArray();
        CodedInputStream in = file.newCodedInput();
        try {
            in.skipRawBytes(8);
            for (int start = 8; start < bytes.length - 12; start = in.getTotalBytesRead()) {
                in.skipRawBytes(in.readRawVarint32());
                int end = in.getTotalBytesRead();
                in.skipRawBytes(4);
                CRC32 crc = new CRC32();
                crc.update(bytes, start, end - start);
                ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putInt(end, (int) crc.getValue());
            }
            return ByteString.copyFrom(bytes);
        } catch (IOException notFrames) {
            return file;
        }
    }

    /** The command that starts a class of the tests in a new JVM. */
    static List<String> java(Class<?> main, String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        return command;
    }

    ConformanceRunner runner() {
        return ConformanceRunner.of(java(FaultyImplementation.class, name()));
    }

    public static void main(String[] arguments) throws IOException, InterruptedException {
        for (Optional<byte[]> request = Pipe.read(System.in); request.isPresent(); request = Pipe.read(System.in)) {
            Pipe.write(
                    System.out,
                    valueOf(arguments[0])
                            .answer(Request.parseFrom(request.get()))
                            .toByteArray());
        }
    }
}
