package org.mrtf.api.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetVariable;

/** Finds the variables that describe another: its coordinates, and those that its CF attributes name. */
public final class CfReferences {
    /** The attributes that name the bounds of a coordinate's cells. */
    public static final List<String> BOUNDS = List.of("bounds", "climatology");

    /** The attributes that name what places a variable's cells in space and time. */
    public static final List<String> GEOMETRY =
            List.of("coordinates", "bounds", "climatology", "grid_mapping", "cell_measures", "formula_terms");

    /** The attributes that name variables which are never the one that a user means. */
    public static final List<String> AUXILIARY =
            List.of("coordinates", "bounds", "climatology", "grid_mapping", "ancillary_variables");

    /** The attribute that names the modes of a variable of HDF5. */
    public static final String LABELS = "DIMENSION_LABELS";

    public static final String BARE_DIMENSION = "This is a netCDF dimension but not a netCDF variable.";

    /** The units by which CF knows a latitude, a longitude or a time. */
    private static final Pattern PLACE_OR_TIME = Pattern.compile("degrees?_?(north|east|N|E)|\\w+ since .+");

    private CfReferences() {}

    /** Whether a variable is a dimension scale, or has the name of a dimension. */
    public static boolean isCoordinate(Dataset dataset, DatasetVariable variable) {
        return dataset.dimension(variable.path()).isPresent()
                || variable.dimensions().stream().map(DatasetItem::nameOf).anyMatch(variable.name()::equals)
                || isScale(variable);
    }

    /** The paths of the variables that place others in space and time: coordinates, their bounds and the like. */
    public static Set<String> geometry(Dataset dataset) {
        Set<String> paths = new HashSet<>();
        for (DatasetVariable variable : dataset.variables()) {
            if (isCoordinate(dataset, variable)
                    || PLACE_OR_TIME.matcher(variable.text("units").orElse("")).matches()) {
                paths.add(variable.path());
            }
            named(dataset, variable, GEOMETRY).forEach(other -> paths.add(other.path()));
        }
        // This is where xarray lists the coordinates that belong to no variable.
        for (DatasetItem.Group group : dataset.items(DatasetItem.Group.class)) {
            named(dataset, group.path(), group.attributes(), "coordinates").forEach(other -> paths.add(other.path()));
        }
        return paths;
    }

    public static boolean isLongitude(DatasetVariable variable) {
        return variable.text("units").orElse("").matches("degrees?_?(east|E)")
                || variable.text("standard_name").orElse("").equals("longitude");
    }

    public static boolean isScale(DatasetVariable variable) {
        return variable.text("CLASS").filter("DIMENSION_SCALE"::equals).isPresent();
    }

    /** Whether a dimension scale is only how NetCDF-4 stores a dimension that has no coordinates. */
    public static boolean isBareDimension(DatasetVariable variable) {
        return variable.text("NAME").orElse("").startsWith(BARE_DIMENSION);
    }

    /** The variables that hold the coordinates of one mode. */
    public static List<DatasetVariable> coordinates(Dataset dataset, DatasetVariable variable, int mode) {
        if (variable.dimensions().isEmpty()) {
            return variable.storage().scales(mode).stream()
                    .flatMap(path -> dataset.find(path).stream())
                    .toList();
        }
        String dimension = variable.dimensions().get(mode);
        return nearest(dataset, variable.parent(), DatasetItem.nameOf(dimension))
                .filter(found -> found.dimensions().contains(dimension))
                .or(() -> dataset.find(dimension))
                .stream()
                .toList();
    }

    /** The variables that some attributes of a variable name. */
    public static List<DatasetVariable> named(Dataset dataset, DatasetVariable variable, List<String> attributes) {
        List<DatasetVariable> found = new ArrayList<>();
        attributes.forEach(key -> found.addAll(named(dataset, variable.parent(), variable.attributes(), key)));
        return found;
    }

    private static List<DatasetVariable> named(
            Dataset dataset, String group, Map<String, AttributeValue> attributes, String key) {
        return Optional.ofNullable(attributes.get(key)).flatMap(AttributeValue::text).stream()
                .flatMap(text -> Stream.of(text.split("(?<=:)\\s*|[\\s,]+", -1)))
                // In "area: cell_area" the first word is a key, but in "crs: x y" it is a variable.
                .filter(word -> !word.isEmpty() && (!word.endsWith(":") || key.equals("grid_mapping")))
                .flatMap(word -> nearest(dataset, group, word.replaceFirst(":$", "")).stream())
                .toList();
    }

    /** CF's search by proximity: a name is looked for in a group, and then in each group above it. */
    private static Optional<DatasetVariable> nearest(Dataset dataset, String group, String name) {
        if (name.startsWith("../") && !group.isEmpty()) {
            return nearest(dataset, DatasetItem.parentOf(group), name.substring(3));
        }
        return group.isEmpty() || name.startsWith("/")
                ? dataset.find(name)
                : dataset.find(group + "/" + name).or(() -> nearest(dataset, DatasetItem.parentOf(group), name));
    }

    /** A variable, those that describe it, and those that describe them in turn. */
    public static List<DatasetVariable> closure(Dataset dataset, DatasetVariable first) {
        List<DatasetVariable> found = new ArrayList<>(List.of(first));
        Set<String> seen = new HashSet<>(Set.of(first.path()));
        for (int next = 0; next < found.size(); next++) {
            DatasetVariable variable = found.get(next);
            List<DatasetVariable> more = named(dataset, variable, GEOMETRY);
            more.addAll(named(dataset, variable, AUXILIARY));
            IntStream.range(0, variable.sizes().size())
                    .forEach(mode -> more.addAll(coordinates(dataset, variable, mode)));
            more.stream().filter(other -> seen.add(other.path())).forEach(found::add);
        }
        return found;
    }
}
