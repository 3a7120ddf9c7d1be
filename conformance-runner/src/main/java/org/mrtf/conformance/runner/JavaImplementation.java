package org.mrtf.conformance.runner;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.ValueType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.EncodedTile;
import org.mrtf.codec.ErrorsReached;
import org.mrtf.codec.Header;
import org.mrtf.codec.MrtfWriter;
import org.mrtf.codec.PartEncoding;
import org.mrtf.multires.Grid;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Protocol;
import org.mrtf.spec.proto.Protocol.Request;
import org.mrtf.spec.proto.Protocol.Response;

/** Answers the conformance runner with this library, through the same pipes as any other implementation. */
public final class JavaImplementation {
    private final BaseFormats formats;

    JavaImplementation(BaseFormats formats) {
        this.formats = formats;
    }

    /** Serves standard input and output with the installed base formats. */
    public static void main(String[] arguments) throws IOException {
        serve(System.in, System.out, BaseFormats.installed());
    }

    /** Answers requests until the input ends. */
    public static void serve(InputStream in, OutputStream out, BaseFormats formats) throws IOException {
        JavaImplementation implementation = new JavaImplementation(formats);
        for (Optional<byte[]> request = Pipe.read(in); request.isPresent(); request = Pipe.read(in)) {
            Pipe.write(
                    out, implementation.answer(Request.parseFrom(request.get())).toByteArray());
        }
    }

    @SuppressWarnings("LiteEnumValueOf") // The library's enums have the schema's names, not its numbers.
    Response answer(Request request) {
        Response.Builder response = Response.newBuilder();
        try {
            return (switch (request.getTaskCase()) {
                        case READ -> read(request.getRead());
                        case WRITE -> response.setFile(write(request.getWrite()));
                        case EXT -> response.setArray(transfer(request.getExt(), true));
                        case AVE -> response.setArray(transfer(request.getAve(), false));
                        case ARITHMETIC -> compute(request.getArithmetic());
                        case TASK_NOT_SET -> response.setUnsupported("an unknown task");
                    })
                    .build();
        } catch (CodecException e) {
            return response.setRefusal(Protocol.Refusal.newBuilder()
                            .setKind(Protocol.Refusal.Kind.valueOf(e.kind().name()))
                            .setMessage(String.valueOf(e.getMessage())))
                    .build();
        } catch (RuntimeException e) {
            return response.setFailure(e.toString()).build();
        }
    }

    private Response.Builder read(Protocol.Read read) {
        FileInMemory file = FileInMemory.of(read, formats);
        Region region = file.region(read);
        int level = read.hasUpToLevel() ? read.getUpToLevel() : Integer.MAX_VALUE;
        return Response.newBuilder()
                .setArray(Messages.of(file.read(region, level, read.getUnrounded())))
                .setMask(file.mask(region))
                .setMetadata(Messages.of(file.info()));
    }

    private ByteString write(Protocol.Write write) {
        MultiresTensor tensor = Messages.tensor(write.getTensor(), formats);
        ArrayInfo info =
                Messages.info(tensor.shape(), ValueType.valueOf(write.getType().name()), write.getMetadata());
        return file(tensor, info, PartEncoding.valueOf(write.getEncoding().toUpperCase(Locale.ROOT)));
    }

    private static ByteString file(MultiresTensor tensor, ArrayInfo info, PartEncoding encoding) {
        EncodedTile tile = EncodedTile.ofTensor(tensor, encoding, info.type());
        return ByteString.copyFrom(MrtfWriter.toBytes(Header.of(info), List.of(tile), ErrorsReached.NONE));
    }

    private Protocol.Array transfer(Protocol.Transfer transfer, boolean ext) {
        MultiresTensor tensor = Messages.tensor(transfer.getTensor(), formats);
        Grid grid = tensor.grid();
        int from = transfer.getSource();
        int to = transfer.getDestination();
        BaseTensor level =
                tensor.levels().get(from).orElseGet(() -> tensor.format().zero(grid.shape(from)));
        return Messages.of(
                level.mapModes(ext ? grid.ext(from, to) : grid.ave(from, to)).toDense());
    }

    private Response.Builder compute(Protocol.Arithmetic task) {
        FileInMemory file = FileInMemory.of(task.getFirst(), formats);
        MultiresTensor first = file.tensor();
        Supplier<MultiresTensor> second =
                () -> FileInMemory.of(task.getSecond(), formats).tensor();
        Response.Builder response = Response.newBuilder();
        return switch (task.getOperation()) {
            case ADD -> response.setFile(file(first.add(second.get()), file.info(), PartEncoding.F64));
            case MULTIPLY -> response.setFile(file(first.hadamard(second.get()), file.info(), PartEncoding.F64));
            case SCALE -> response.setFile(file(first.scale(task.getFactor()), file.info(), PartEncoding.F64));
            case INNER -> response.setNumber(first.inner(second.get()));
            case NORM -> response.setNumber(first.norm());
            case OPERATION_UNSPECIFIED, UNRECOGNIZED -> response.setUnsupported("an unknown operation");
        };
    }
}
