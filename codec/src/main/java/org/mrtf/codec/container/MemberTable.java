package org.mrtf.codec.container;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mrtf.api.MrtfException;
import org.mrtf.api.Shape;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Header;
import org.mrtf.spec.proto.DatasetSchema;

/** Where the members of a dataset lie: the complete array files that hold the values of its variables. */
public final class MemberTable {
    private record Extent(long start, long length) {}

    private final FileEnds file;
    private final Dataset dataset;
    private final Map<String, Extent> extents = new HashMap<>();

    public MemberTable(FileEnds file, LimitCheck limits) {
        DatasetSchema.Catalogue catalogue = file.last(DatasetSchema.Catalogue.parser(), "the catalogue", limits);
        this.file = file;
        try {
            this.dataset = CatalogueMessage.parse(catalogue, limits);
        } catch (IllegalArgumentException e) {
            throw CodecException.corrupt(FileText.line(String.valueOf(e.getMessage())));
        }
        Map<String, Long> lengths = new HashMap<>();
        catalogue.getItemsList().stream()
                .filter(item -> item.getVariable().getLength() != 0)
                .forEach(item -> lengths.put(item.getPath(), item.getVariable().getLength()));
        long position = file.bodyStart();
        for (DatasetVariable variable : order(dataset)) {
            long length = lengths.getOrDefault(variable.path(), 0L);
            if (length < 1 || length > file.bodyEnd() - position) {
                throw CodecException.corrupt("the member " + FileText.quote(variable.path()) + " is not there");
            }
            extents.put(variable.path(), new Extent(position, length));
            position += length;
        }
        if (position != file.bodyEnd() || extents.size() != lengths.size()) {
            throw CodecException.corrupt("there are bytes that belong to no variable with values");
        }
    }

    /** The variables that have members, in the order of those. The primary one is last, to take what room is left. */
    public static List<DatasetVariable> order(Dataset dataset) {
        Optional<DatasetVariable> primary = dataset.primary();
        return dataset.variables().stream()
                .filter(variable -> variable.count() > 0)
                .sorted(Comparator.comparing(
                        variable -> primary.filter(variable::equals).isPresent()))
                .toList();
    }

    /** The catalogue, whose variables cannot be opened. */
    public Dataset dataset() {
        return dataset;
    }

    public FileEnds member(DatasetVariable variable, LimitCheck limits) {
        Extent extent = extents.get(variable.path());
        if (extent == null) {
            throw new MrtfException("'" + variable.path() + "' is an empty array, with no values to read");
        }
        FileEnds member;
        try {
            member = FileEnds.read(
                    (position, length) -> file.source().read(extent.start() + position, length),
                    extent.length(),
                    limits);
        } catch (ContainerFault e) {
            throw CodecException.corrupt("a member lacks its signature or its trailer");
        }
        if (member.isDataset()) {
            throw CodecException.corrupt("a member is a dataset");
        }
        return member;
    }

    /** Checks that the array of a member has the shape and type of its variable's cells. */
    public static void requireFit(DatasetVariable variable, Header header) {
        long[] sizes = IntStream.range(0, header.info().shape().modes())
                .filter(mode -> !header.contractedModes().contains(mode))
                .mapToLong(header.info().shape()::size)
                .toArray();
        if (variable.type().cells() == 0 && sizes.length > 0) {
            sizes[sizes.length - 1] = 1;
        }
        ValueType cell = variable.type().cellType();
        ValueType type = header.info().type();
        if (!Shape.of(sizes).equals(variable.cellShape())
                || header.info().isComplex() != variable.type() instanceof ElementType.Complex
                || (type != cell && !type.toString().equals("u" + cell))) {
            throw CodecException.corrupt("a member does not have the shape and type of its variable");
        }
    }
}
