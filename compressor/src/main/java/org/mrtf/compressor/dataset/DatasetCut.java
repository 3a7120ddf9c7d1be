package org.mrtf.compressor.dataset;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.ValueType;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.dataset.ElementType;
import org.mrtf.api.dataset.StorageProperties;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.api.internal.CfReferences;
import org.mrtf.compressor.View;
import org.mrtf.compressor.read.ModeSelection;

/** Cuts and coarsens the variables that describe an array, to match a view of that array. */
public final class DatasetCut {
    private final Dataset dataset;
    private final DatasetVariable primary;
    private final View view;
    private final List<ModeSelection> modes;
    private final Function<DatasetVariable, View> views;

    /** What is taken from each dimension, or in HDF5 from each dimension scale, by its path. */
    private final Map<String, ModeSelection> shared = new HashMap<>();

    private final Set<String> bounds = new HashSet<>();
    private final Set<String> measures = new HashSet<>();

    /**
     * @param dataset the primary array and what describes it
     * @param modes what the view of the primary array takes from each of its modes
     * @param views gives all the values of a variable
     */
    public DatasetCut(Dataset dataset, View view, List<ModeSelection> modes, Function<DatasetVariable, View> views) {
        this.dataset = dataset;
        this.primary = dataset.requirePrimary();
        this.view = view;
        this.modes = modes;
        this.views = views;
        for (DatasetVariable variable : dataset.variables()) {
            CfReferences.named(dataset, variable, CfReferences.BOUNDS).forEach(other -> bounds.add(other.path()));
            CfReferences.named(dataset, variable, List.of("cell_measures"))
                    .forEach(other -> measures.add(other.path()));
        }
    }

    public Dataset result() {
        for (int mode = 0; mode < primary.sizes().size(); mode++) {
            for (String path : sharedBy(primary, mode)) {
                ModeSelection earlier = shared.put(path, modes.get(mode));
                if (earlier != null && !earlier.equals(modes.get(mode))) {
                    // Two modes of one dimension are cut differently, so no coordinates fit both.
                    ArraySource described = ArrayView.borrowing(view);
                    return dataset.withItems(
                                    Dataset.Model.ARRAYS, List.of(DatasetVariable.of(primary.name(), described)))
                            .withPrimary(primary.name());
                }
            }
        }
        List<DatasetItem> items = new ArrayList<>();
        for (DatasetItem item : dataset.items()) {
            if (item instanceof DatasetVariable variable) {
                items.add(
                        variable.equals(primary)
                                ? withScalarCoordinates(reshaped(primary, modes, view))
                                : cut(variable));
            } else if (item instanceof DatasetItem.Dimension dimension) {
                ModeSelection taken = shared.getOrDefault(item.path(), ModeSelection.all(dimension.size()));
                if (!taken.dropped()) {
                    items.add(new DatasetItem.Dimension(item.path(), taken.size(), dimension.unlimited()));
                }
            } else {
                items.add(item);
            }
        }
        return dataset.withItems(dataset.model(), items);
    }

    private static List<String> sharedBy(DatasetVariable variable, int mode) {
        if (!variable.dimensions().isEmpty()) {
            return List.of(variable.dimensions().get(mode));
        }
        return mode == 0 && CfReferences.isScale(variable)
                ? List.of(variable.path())
                : variable.storage().scales(mode);
    }

    private ModeSelection selectionOf(DatasetVariable variable, int mode) {
        long size = variable.sizes().get(mode);
        Optional<ModeSelection> known = sharedBy(variable, mode).stream()
                .filter(shared::containsKey)
                .map(shared::get)
                .findFirst();
        if (!variable.dimensions().isEmpty() || known.isPresent()) {
            return known.orElse(ModeSelection.all(size));
        }
        // Without dimensions, a variable lies along the first run of the array's modes that has its sizes.
        List<Long> own =
                variable.sizes().subList(0, variable.sizes().size() - (bounds.contains(variable.path()) ? 1 : 0));
        int start = Collections.indexOfSubList(primary.sizes(), own);
        boolean placed = start >= 0 && mode < own.size();
        if (placed
                && !modes.subList(start, start + own.size())
                        .equals(modes.subList(Collections.lastIndexOfSubList(primary.sizes(), own), modes.size())
                                .subList(0, own.size()))) {
            throw new MrtfException("'" + variable.path() + "' fits several modes of '" + primary.path()
                    + "', so it cannot be cut to match; cut those modes alike");
        }
        return placed ? modes.get(start + mode) : ModeSelection.all(size);
    }

    private DatasetVariable cut(DatasetVariable variable) {
        List<ModeSelection> taken = IntStream.range(0, variable.sizes().size())
                .mapToObj(mode -> selectionOf(variable, mode))
                .toList();
        if (isWhole(taken)) {
            // GDAL's transform repeats the coordinates, and would now contradict them.
            return isWhole(modes) ? variable : without(variable, List.of("GeoTransform"));
        }
        if (variable.count() == 0) {
            return reshaped(variable, taken, variable.type(), variable::open);
        }
        View sliced = views.apply(variable)
                .select(taken.stream().map(ModeSelection::slice).collect(Collectors.joining(",")));
        int[] factors = taken.stream()
                .filter(mode -> !mode.dropped())
                .mapToInt(ModeSelection::factor)
                .toArray();
        return reshaped(
                variable,
                taken,
                Arrays.stream(factors).allMatch(factor -> factor == 1) ? sliced : coarsened(variable, sliced, factors));
    }

    private static boolean isWhole(List<ModeSelection> taken) {
        return taken.stream().allMatch(mode -> mode.equals(ModeSelection.all(mode.count())));
    }

    private ArraySource coarsened(DatasetVariable variable, View sliced, int[] factors) {
        if (!variable.type().isNumber() || ExactVariables.isFlags(variable)) {
            return sliced.select(
                    Arrays.stream(factors).mapToObj(factor -> "::" + factor).collect(Collectors.joining(",")));
        }
        ValueType type = sliced.info().type().isFloat() ? sliced.info().type() : ValueType.FLOAT64;
        if (bounds.contains(variable.path())) {
            return CoarseGeometry.bounds(sliced.asFloat64(), factors, type);
        }
        if (measures.contains(variable.path())) {
            return CoarseGeometry.sums(sliced.asFloat64(), factors, type);
        }
        if (CfReferences.isLongitude(variable)) {
            return CoarseGeometry.longitudes(sliced.asFloat64(), factors, type);
        }
        // The mean of whole coordinates, such as hours, is seldom whole.
        return type == sliced.info().type() || sliced.info().isPacked()
                ? sliced.downsample(factors)
                : sliced.downsample(factors).asFloat64();
    }

    private DatasetVariable reshaped(DatasetVariable variable, List<ModeSelection> taken, ArraySource values) {
        ValueType type = values.info().type();
        boolean retyped = type != variable.type().cellType() && type.isFloat();
        return reshaped(
                variable,
                taken,
                retyped ? ElementType.of(values.info()) : variable.type(),
                () -> ArrayView.borrowing(values));
    }

    private static DatasetVariable reshaped(
            DatasetVariable variable, List<ModeSelection> taken, ElementType type, Supplier<ArraySource> values) {
        List<Integer> kept = IntStream.range(0, variable.sizes().size())
                .filter(mode -> !taken.get(mode).dropped())
                .boxed()
                .toList();
        StorageProperties storage = variable.storage();
        boolean grows = kept.stream().anyMatch(storage::isUnlimited);
        DatasetVariable result = DatasetVariable.of(
                        variable.path(),
                        type,
                        kept.stream().map(mode -> taken.get(mode).size()).toList(),
                        values)
                .withDimensions(
                        variable.dimensions().isEmpty()
                                ? List.of()
                                : kept.stream().map(variable.dimensions()::get).toList())
                .withAttributes(variable.attributes())
                .withStorage(StorageProperties.NONE
                        .withMaxSizes(
                                grows
                                        ? kept.stream()
                                                .map(mode -> storage.isUnlimited(mode)
                                                        ? StorageProperties.UNLIMITED
                                                        : taken.get(mode).size())
                                                .toList()
                                        : List.of())
                        .withScales(kept.stream().map(storage::scales).toList())
                        .withFillBits(type.equals(variable.type()) ? storage.fillBits() : OptionalLong.empty()));
        if (kept.size() == variable.sizes().size()) {
            return result;
        }
        List<String> labels = Optional.ofNullable(variable.attributes().get(CfReferences.LABELS))
                .map(AttributeValue::texts)
                .orElse(List.of());
        result = without(result, List.of(CfReferences.LABELS, "_Netcdf4Coordinates"));
        if (taken.get(0).dropped() && CfReferences.isScale(variable)) {
            result = without(result, List.of("CLASS", "NAME", "_Netcdf4Dimid"));
        }
        return labels.size() < variable.sizes().size() || kept.isEmpty()
                ? result
                : result.withAttribute(
                        CfReferences.LABELS,
                        AttributeValue.ofTexts(kept.stream().map(labels::get).toList()));
    }

    private static DatasetVariable without(DatasetVariable variable, List<String> names) {
        Map<String, AttributeValue> attributes = new LinkedHashMap<>(variable.attributes());
        attributes.keySet().removeAll(names);
        return variable.withAttributes(attributes);
    }

    /** The coordinate of a mode that an index has dropped is now a scalar, which only this attribute ties to the array. */
    private DatasetVariable withScalarCoordinates(DatasetVariable variable) {
        List<String> scalars = IntStream.range(0, primary.sizes().size())
                .filter(mode -> modes.get(mode).dropped())
                .mapToObj(mode -> CfReferences.coordinates(dataset, primary, mode))
                .flatMap(List::stream)
                .filter(axis -> !axis.equals(primary))
                .map(DatasetItem::name)
                .toList();
        Stream<String> listed = variable.text("coordinates").stream()
                .flatMap(text -> Stream.of(text.strip().split("\\s+", -1)));
        return scalars.isEmpty()
                ? variable
                : variable.withAttribute(
                        "coordinates",
                        AttributeValue.of(Stream.concat(listed, scalars.stream())
                                .distinct()
                                .collect(Collectors.joining(" "))));
    }
}
