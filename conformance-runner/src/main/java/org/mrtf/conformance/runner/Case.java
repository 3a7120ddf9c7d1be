package org.mrtf.conformance.runner;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.BaseFormats;
import org.mrtf.api.BaseTensor;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.TypedArray;
import org.mrtf.api.ValueType;
import org.mrtf.codec.PartDescription;
import org.mrtf.codec.TileDescription;
import org.mrtf.multires.MultiresTensor;
import org.mrtf.spec.proto.Protocol;
import org.mrtf.spec.proto.Protocol.Request;
import org.mrtf.spec.proto.Protocol.Response;
import org.mrtf.spec.proto.Protocol.Response.ResultCase;
import org.mrtf.spec.vectors.Vector;

/** A vector as a request, and the judge of the response. */
record Case(Vector vector, BaseFormats formats) {
    private static final Set<String> REQUIRED_GROUPS = Set.of("read", "refuse", "write");

    String group() {
        return switch (vector.task()) {
            case "read" ->
                vector.options().containsKey("level") || vector.options().containsKey("unrounded")
                        ? "views"
                        : vector.isRefusal() ? "refuse" : "read";
            case "write", "ext", "ave" -> vector.task();
            default -> "arithmetic";
        };
    }

    boolean isOptional() {
        return !REQUIRED_GROUPS.contains(group());
    }

    Request request() {
        Request.Builder request = Request.newBuilder();
        return (switch (vector.task()) {
                    case "read" -> request.setRead(read());
                    case "write" ->
                        request.setWrite(Protocol.Write.newBuilder()
                                .setTensor(Messages.of(file().tensor()))
                                .setType(Messages.of(file().info().type()))
                                .setEncoding(vector.option("encoding"))
                                .setMetadata(Messages.of(file().info())));
                    case "ext" -> request.setExt(transfer());
                    case "ave" -> request.setAve(transfer());
                    default -> request.setArithmetic(arithmetic());
                })
                .build();
    }

    private static ByteString bytes(String name) {
        return ByteString.copyFrom(Vector.bytes(name));
    }

    private FileInMemory file() {
        return FileInMemory.of(read(), formats);
    }

    private Protocol.Read.Builder read() {
        Protocol.Read.Builder read = Protocol.Read.newBuilder()
                .setFile(bytes(vector.file()))
                .setVariable(vector.options().getOrDefault("variable", ""))
                .setUnrounded(vector.options().containsKey("unrounded"));
        if (vector.options().containsKey("level")) {
            read.setUpToLevel(Integer.parseInt(vector.option("level")));
        }
        if (vector.options().containsKey("region")) {
            String[] ends = vector.option("region").split("[,:]", -1);
            for (int i = 0; i < ends.length; i += 2) {
                read.addStart(Long.parseLong(ends[i])).addSize(Long.parseLong(ends[i + 1]) - Long.parseLong(ends[i]));
            }
        }
        return read;
    }

    private Protocol.Transfer.Builder transfer() {
        return Protocol.Transfer.newBuilder()
                .setTensor(Messages.of(file().tensor()))
                .setSource(Integer.parseInt(vector.option("source")))
                .setDestination(Integer.parseInt(vector.option("destination")));
    }

    @SuppressWarnings("LiteEnumValueOf") // A vector gives its task by name.
    private Protocol.Arithmetic.Builder arithmetic() {
        return Protocol.Arithmetic.newBuilder()
                .setOperation(
                        Protocol.Arithmetic.Operation.valueOf(vector.task().toUpperCase(Locale.ROOT)))
                .setFirst(bytes(vector.file()))
                .setSecond(vector.options().containsKey("with") ? bytes(vector.option("with")) : ByteString.EMPTY)
                .setFactor(Double.parseDouble(vector.options().getOrDefault("factor", "0")));
    }

    /** What is wrong with a response, if anything. */
    Optional<String> fault(Response response) {
        ResultCase wanted =
                switch (vector.task()) {
                    case "read", "ext", "ave" -> vector.isRefusal() ? ResultCase.REFUSAL : ResultCase.ARRAY;
                    case "inner", "norm" -> ResultCase.NUMBER;
                    default -> ResultCase.FILE;
                };
        if (response.getResultCase() != wanted) {
            return Optional.of(describe(response) + ", where " + expectation(wanted) + " was due");
        }
        try {
            return switch (wanted) {
                case REFUSAL -> refusalFault(response);
                case ARRAY ->
                    ExpectedValues.of(vector)
                            .fault(Messages.array(response.getArray()))
                            .or(() -> vector.task().equals("read")
                                    ? metadataFault(response.getMetadata()).or(() -> maskFault(response))
                                    : Optional.empty());
                case NUMBER ->
                    ExpectedValues.of(vector)
                            .fault(TypedArray.of(
                                    DenseTensor.wrap(Shape.of(new long[0]), new double[] {response.getNumber()}),
                                    ValueType.FLOAT64));
                default -> fileFault(FileInMemory.of(response.getFile(), formats));
            };
        } catch (MrtfException | IllegalArgumentException e) {
            return Optional.of("gave a result that is not valid: " + e.getMessage());
        }
    }

    private String expectation(ResultCase wanted) {
        return switch (wanted) {
            case REFUSAL -> "a refusal as " + vector.expected();
            case ARRAY -> "an array";
            default -> "a " + wanted.name().toLowerCase(Locale.ROOT);
        };
    }

    private static String describe(Response response) {
        return switch (response.getResultCase()) {
            case ARRAY -> "gave an array";
            case FILE -> "gave a file";
            case NUMBER -> "gave a number";
            case REFUSAL ->
                "refused it as " + kind(response) + " (" + response.getRefusal().getMessage() + ")";
            case UNSUPPORTED -> "does not support it (" + response.getUnsupported() + ")";
            case FAILURE -> "failed (" + response.getFailure() + ")";
            case RESULT_NOT_SET -> "gave no result";
        };
    }

    private static String kind(Response response) {
        return response.getRefusal().getKind().name().toLowerCase(Locale.ROOT);
    }

    private Optional<String> refusalFault(Response response) {
        String[] kindsAndText = vector.expected().split(":", 2);
        if (!List.of(kindsAndText[0].split("\\|", -1)).contains(kind(response))) {
            return Optional.of(describe(response) + ", not as " + kindsAndText[0]);
        }
        return kindsAndText.length == 1 || response.getRefusal().getMessage().contains(kindsAndText[1])
                ? Optional.empty()
                : Optional.of(describe(response) + " without naming " + kindsAndText[1]);
    }

    private Optional<String> maskFault(Response response) {
        return response.getMask().equals(file().mask(file().region(read())))
                ? Optional.empty()
                : Optional.of("gave another mask than the file's");
    }

    private Optional<String> metadataFault(Protocol.Metadata metadata) {
        ArrayInfo expected = file().info();
        Protocol.Metadata sorted = Messages.of(Messages.info(expected.shape(), expected.type(), metadata));
        return sorted.equals(Messages.of(expected))
                ? Optional.empty()
                : Optional.of(
                        "gave other axis names, attributes, fill values, valid range, mask, packing or complex flag than the header's");
    }

    private Optional<String> fileFault(FileInMemory written) {
        if (!written.info().shape().equals(file().info().shape())) {
            return Optional.of("wrote a file of shape " + written.info().shape() + ", not "
                    + file().info().shape());
        }
        Optional<String> fault = vector.task().equals("write") ? contentFault(written) : Optional.empty();
        return fault.or(() -> ExpectedValues.of(vector).fault(written.unrounded()));
    }

    private Optional<String> contentFault(FileInMemory written) {
        if (written.info().type() != file().info().type()) {
            return Optional.of("wrote the source type " + written.info().type() + ", not "
                    + file().info().type());
        }
        String encoding = vector.option("encoding");
        MultiresTensor given = file().tensor();
        MultiresTensor stored = written.tensor();
        TileDescription tile = written.reader().describe(0);
        if (!stored.grid().equals(given.grid())
                || !stored.format().id().equals(given.format().id())) {
            return Optional.of("wrote " + stored + ", not " + given);
        }
        boolean encoded = tile.levels().stream()
                .flatMap(level -> level.parts().stream())
                .map(PartDescription::encoding)
                .allMatch(actual -> actual.toString().equals(encoding));
        ValueType precision = encoding.equals("f32") ? ValueType.FLOAT32 : ValueType.FLOAT64;
        if (!encoded || !contents(stored, precision).equals(contents(given, precision))) {
            return Optional.of("did not write the parts that it was given as " + encoding);
        }
        return metadataFault(Messages.of(written.info()));
    }

    private static List<List<List<Object>>> contents(MultiresTensor tensor, ValueType precision) {
        return tensor.levels().stream()
                .map(level -> level.map(BaseTensor::parts).orElse(List.of()).stream()
                        .map(part -> List.of(
                                part.name(), part.roles(), Messages.of(TypedArray.of(part.values(), precision))))
                        .toList())
                .toList();
    }
}
