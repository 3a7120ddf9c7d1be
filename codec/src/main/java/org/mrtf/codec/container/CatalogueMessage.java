package org.mrtf.codec.container;

import static org.mrtf.codec.container.ElementMessages.require;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.codec.CodecException;
import org.mrtf.codec.Limits.Limit;
import org.mrtf.spec.proto.DatasetSchema;

/** Turns the description of a dataset into its message and back. Values are no part of it. */
@SuppressWarnings("LiteEnumValueOf") // The library's enums have the schema's names, not its numbers.
public final class CatalogueMessage {
    private CatalogueMessage() {}

    /** The catalogue of a dataset whose members have the given lengths, by path. */
    public static DatasetSchema.Catalogue of(Dataset dataset, Map<String, Long> lengths) {
        DatasetSchema.Catalogue.Builder catalogue = DatasetSchema.Catalogue.newBuilder()
                .setModel(DatasetSchema.Catalogue.Model.valueOf(dataset.model().name()))
                .setPrimary(dataset.primary().map(DatasetVariable::path).orElse(""));
        for (DatasetItem item : dataset.items()) {
            DatasetSchema.Item.Builder message = DatasetSchema.Item.newBuilder().setPath(item.path());
            if (item instanceof DatasetItem.Group group) {
                message.setGroup(
                        DatasetSchema.Item.Group.newBuilder().addAllAttributes(ElementMessages.of(group.attributes())));
            } else if (item instanceof DatasetItem.Dimension dimension) {
                message.setDimension(DatasetSchema.Item.Dimension.newBuilder()
                        .setSize(dimension.size())
                        .setUnlimited(dimension.unlimited()));
            } else if (item instanceof DatasetItem.Link link) {
                message.setLink(DatasetSchema.Item.Link.newBuilder()
                        .setTarget(link.target())
                        .setHard(link.hard()));
            } else if (item instanceof DatasetVariable variable) {
                message.setVariable(of(variable).setLength(lengths.getOrDefault(item.path(), 0L)));
            }
            catalogue.addItems(message);
        }
        return catalogue.build();
    }

    private static DatasetSchema.Item.Variable.Builder of(DatasetVariable variable) {
        StorageProperties storage = variable.storage();
        DatasetSchema.Item.Variable.Builder message = DatasetSchema.Item.Variable.newBuilder()
                .setType(ElementMessages.of(variable.type()))
                .addAllShape(variable.sizes())
                .addAllAttributes(ElementMessages.of(variable.attributes()))
                .addAllDimensions(variable.dimensions())
                .addAllMaxShape(storage.maxSizes())
                .setArrayModes(storage.arrayModes())
                .setShapeless(storage.shapeless());
        storage.fillBits().ifPresent(message::setUnwrittenBits);
        storage.scales()
                .forEach(paths -> message.addScales(
                        DatasetSchema.Item.Variable.Scales.newBuilder().addAllPaths(paths)));
        return message;
    }

    /**
     * The dataset that a catalogue describes, with variables that cannot be opened.
     *
     * @throws IllegalArgumentException if the catalogue breaks a rule
     */
    public static Dataset parse(DatasetSchema.Catalogue catalogue, LimitCheck limits) {
        if (catalogue.getModel() == DatasetSchema.Catalogue.Model.UNRECOGNIZED) {
            throw CodecException.tooNew("model " + catalogue.getModelValue() + " of a dataset");
        }
        limits.check(Limit.ITEMS, catalogue.getItemsCount(), "items in a dataset");
        require(
                catalogue.getItemsCount() > 0
                        && catalogue.getItems(0).hasGroup()
                        && catalogue.getItems(0).getPath().isEmpty(),
                "the catalogue does not start with the root group");
        List<DatasetItem> items = new ArrayList<>();
        Set<String> groups = new HashSet<>(Set.of(""));
        for (DatasetSchema.Item message : catalogue.getItemsList()) {
            require(groups.contains(DatasetItem.parentOf(message.getPath())), "an item comes before its group");
            items.add(item(message, limits));
            if (message.hasGroup()) {
                groups.add(message.getPath());
            }
        }
        Dataset dataset = Dataset.of(Dataset.Model.valueOf(catalogue.getModel().name()), items);
        dataset.items().forEach(item -> requireReferences(dataset, item));
        String primary = catalogue.getPrimary();
        require(
                primary.isEmpty()
                        || variableAt(dataset, primary)
                                .filter(variable -> variable.count() > 0)
                                .isPresent(),
                "the primary array is no variable with values");
        return primary.isEmpty() ? dataset : dataset.withPrimary(primary);
    }

    private static DatasetItem item(DatasetSchema.Item message, LimitCheck limits) {
        String path = message.getPath();
        return switch (message.getKindCase()) {
            case GROUP ->
                new DatasetItem.Group(
                        path, ElementMessages.parse(message.getGroup().getAttributesList(), limits));
            case DIMENSION ->
                new DatasetItem.Dimension(
                        path,
                        message.getDimension().getSize(),
                        message.getDimension().getUnlimited());
            case LINK ->
                new DatasetItem.Link(
                        path, message.getLink().getTarget(), message.getLink().getHard());
            case VARIABLE -> variable(path, message.getVariable(), limits);
            case KIND_NOT_SET -> throw new IllegalArgumentException("an item is of no kind");
        };
    }

    private static DatasetVariable variable(String path, DatasetSchema.Item.Variable message, LimitCheck limits) {
        ElementType type = ElementMessages.parse(message.getType());
        HeaderMessage.requireWidth(message.getUnwrittenBits(), type.cellType(), "the value of unwritten cells");
        require(!message.hasUnwrittenBits() || !type.isComposite(), "unwritten cells have a value that is no element");
        return DatasetVariable.empty(path, type, ElementMessages.sizes(message.getShapeList(), limits))
                .withDimensions(message.getDimensionsList())
                .withAttributes(ElementMessages.parse(message.getAttributesList(), limits))
                .withStorage(new StorageProperties(
                        message.getMaxShapeList(),
                        message.getScalesList().stream()
                                .map(DatasetSchema.Item.Variable.Scales::getPathsList)
                                .toList(),
                        message.hasUnwrittenBits() ? OptionalLong.of(message.getUnwrittenBits()) : OptionalLong.empty(),
                        message.getArrayModes(),
                        message.getShapeless()));
    }

    private static void requireReferences(Dataset dataset, DatasetItem item) {
        boolean netcdf = dataset.model() == Dataset.Model.NETCDF3 || dataset.model() == Dataset.Model.NETCDF4;
        if (item instanceof DatasetVariable variable) {
            require(
                    !netcdf || variable.dimensions().size() == variable.sizes().size(),
                    "a variable of NetCDF lacks its dimensions");
            variable.storage().scales().stream()
                    .flatMap(List::stream)
                    .forEach(scale ->
                            require(variableAt(dataset, scale).isPresent(), "a dimension scale is no variable"));
        }
        require(netcdf || !(item instanceof DatasetItem.Dimension), "only the models of NetCDF have dimensions");
    }

    /** The variable with exactly this path, and not one that a link leads to. */
    private static Optional<DatasetVariable> variableAt(Dataset dataset, String path) {
        return dataset.find(path).filter(variable -> variable.path().equals(path));
    }
}
