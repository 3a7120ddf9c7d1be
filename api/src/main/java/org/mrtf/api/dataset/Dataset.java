package org.mrtf.api.dataset;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.MrtfException;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.internal.ArrayDescriber;
import org.mrtf.api.internal.ArrayView;
import org.mrtf.api.internal.CfReferences;
import org.mrtf.api.internal.Glob;

/**
 * Named arrays with all that describes them: the content of a NetCDF, HDF5, .npz or .mat file. It is immutable. Closing
 * it, or any dataset made from it, closes the file that the values are read from.
 */
public final class Dataset implements AutoCloseable {
    /** The path of an array that has no name of its own. */
    public static final String UNNAMED = "data";

    private static final int MOST_LISTED = 20;

    /** The kind of file that a dataset came from, which decides how it is written. */
    public enum Model {
        /** Arrays that have only names, as in .npz and .mat files. */
        ARRAYS,
        NETCDF3,
        NETCDF4,
        /** Dimension scales and links in place of dimensions. */
        HDF5
    }

    /** The path of the primary variable, or else perhaps the reason why there is none. */
    private record Choice(@Nullable String path, @Nullable String refusal) {}

    private final Model model;
    private final ItemIndex index;
    private final Choice choice;
    private final List<Omission> omissions;
    private final Runnable closer;

    private Dataset(Model model, ItemIndex index, Choice choice, List<Omission> omissions, Runnable closer) {
        this.model = model;
        this.index = index;
        this.choice = choice;
        this.omissions = List.copyOf(omissions);
        this.closer = closer;
    }

    /** A dataset of arrays by path, in the map's order. They stay the caller's to close. */
    public static Dataset of(Map<String, ? extends ArraySource> arrays) {
        List<DatasetItem> items = new ArrayList<>();
        arrays.forEach((path, array) -> items.add(DatasetVariable.of(path, array)));
        return of(Model.ARRAYS, items);
    }

    /**
     * A dataset of items in their order. A group that is not listed before its members is added.
     *
     * @throws IllegalArgumentException if a path is illegal or taken, or a variable does not fit its dimensions
     */
    public static Dataset of(Model model, List<? extends DatasetItem> items) {
        return new Dataset(model, new ItemIndex(items), new Choice(null, null), List.of(), () -> {});
    }

    /** Whether a path can name an item: none of its names is empty, {@code .} or {@code ..}, or holds a zero byte. */
    public static boolean isLegalPath(String path) {
        return ItemIndex.isLegal(path);
    }

    public Model model() {
        return model;
    }

    /** Every item. The root is first, and a group comes before its members. */
    public List<DatasetItem> items() {
        return index.items();
    }

    /** The items of one kind, in their order. */
    public <T extends DatasetItem> List<T> items(Class<T> kind) {
        return items().stream().filter(kind::isInstance).map(kind::cast).toList();
    }

    public List<DatasetVariable> variables() {
        return items(DatasetVariable.class);
    }

    /** The global attributes. */
    public Map<String, AttributeValue> attributes() {
        return ((Group) items().get(0)).attributes();
    }

    public Optional<Dimension> dimension(String path) {
        return index.dimension(path);
    }

    /** The group or variable that a path leads to, through any links. */
    public Optional<DatasetItem> resolve(String path) {
        return Optional.ofNullable(index.resolve(path));
    }

    /** The variable that a path leads to, if there is one. */
    public Optional<DatasetVariable> find(String path) {
        return resolve(path).filter(DatasetVariable.class::isInstance).map(DatasetVariable.class::cast);
    }

    /**
     * The variable with a path, or with a unique end of one. MATLAB's {@code s.cube} stands for {@code s/cube}.
     *
     * @throws MrtfException if there is none, or several
     */
    public DatasetVariable variable(String name) {
        List<DatasetVariable> matches = matches(name);
        if (matches.size() != 1) {
            throw new MrtfException(
                    matches.isEmpty()
                            ? "there is no array '" + name + "'; " + choices(variables())
                            : "several arrays are called '" + name + "'; " + choices(matches));
        }
        return matches.get(0);
    }

    /** Whether {@link #variable} finds one under a name. */
    public boolean hasVariable(String name) {
        return matches(name).size() == 1;
    }

    private List<DatasetVariable> matches(String name) {
        return find(name)
                .or(() -> find(name.replace('.', '/')))
                .map(List::of)
                .orElseGet(() -> items().stream()
                        .filter(item ->
                                !(item instanceof Dimension) && item.path().endsWith("/" + name))
                        .flatMap(item -> find(item.path()).stream())
                        .distinct()
                        .toList());
    }

    private static String choices(List<DatasetVariable> listed) {
        return listed.stream()
                .sorted(Comparator.comparingLong(DatasetVariable::count).reversed())
                .limit(MOST_LISTED)
                .map(variable -> variable.path() + " (" + variable + ")")
                .collect(Collectors.joining(
                        ", ",
                        "choose one with --var: ",
                        listed.size() > MOST_LISTED ? " and more, which mrtf info lists" : ""));
    }

    /**
     * Opens a {@link #variable} with its name, attributes and coordinates in its {@link ArraySource#info}. The caller
     * closes it, which leaves the dataset open.
     */
    public ArraySource array(String name) {
        DatasetVariable variable = variable(name);
        ArraySource cells = variable.open();
        try {
            ArrayInfo info = new ArrayDescriber(this).describe(variable, cells.info());
            return info.equals(cells.info()) ? cells : ArrayView.described(cells, info);
        } catch (RuntimeException e) {
            cells.close();
            throw e;
        }
    }

    /** The variable that stands for the dataset where one array is asked for: a lone array, or a selected one. */
    public Optional<DatasetVariable> primary() {
        return Optional.ofNullable(choice.path()).flatMap(this::find);
    }

    /**
     * The {@link #primary} variable.
     *
     * @throws MrtfException if there is none
     */
    public DatasetVariable requirePrimary() {
        return primary()
                .orElseThrow(() -> new MrtfException(Objects.requireNonNullElseGet(
                        choice.refusal(), () -> "the dataset holds several arrays; " + choices(variables()))));
    }

    /** Whether there is nothing here but the primary array, which its own {@link ArraySource#info} describes in full. */
    public boolean isBareArray() {
        if (model == Model.ARRAYS) {
            return primary().isPresent() && variables().size() == 1;
        }
        return model == Model.HDF5
                && items().size() == 2
                && attributes().isEmpty()
                && primary()
                        .filter(only -> only.path().matches("\\w+")
                                && only.type() instanceof ElementType.Numeric
                                && only.attributes().isEmpty()
                                && only.storage().equals(StorageProperties.NONE))
                        .isPresent();
    }

    /** What the file holds and this dataset does not. */
    public List<Omission> omissions() {
        return omissions;
    }

    /**
     * Refuses to go on without a variable of the file, unless the dataset stands for its primary one.
     *
     * @throws MrtfException naming the variables that cannot be kept
     */
    public void requireComplete() {
        List<Omission> lost = omissions.stream().filter(Omission::isVariable).toList();
        if (primary().isEmpty() && !lost.isEmpty()) {
            String others =
                    lost.stream().skip(1).limit(MOST_LISTED).map(Omission::path).collect(Collectors.joining(", "));
            throw new MrtfException(lost.get(0) + ", or leave it out with --skip or --var"
                    + (others.isEmpty()
                            ? ""
                            : "; nor can these be kept: " + others
                                    + (lost.size() > MOST_LISTED + 1 ? " and more" : "")));
        }
    }

    /** One {@link #variable} as the primary one, with its coordinates and whatever else describes it ({@code --var}). */
    public Dataset select(String name) {
        DatasetVariable chosen = variable(name);
        Set<String> kept = new HashSet<>();
        List<String> dimensions = new ArrayList<>();
        kept.add("");
        for (DatasetVariable variable : CfReferences.closure(this, chosen)) {
            dimensions.addAll(variable.dimensions());
            for (String path = variable.path(); !path.isEmpty(); path = DatasetItem.parentOf(path)) {
                kept.add(path);
            }
        }
        Dataset selected = retaining(item -> item instanceof Dimension
                ? dimensions.contains(item.path())
                : item instanceof Link
                        ? find(item.path()).isPresent() && leadsTo(item, kept)
                        : kept.contains(item.path()));
        return selected.withPrimary(chosen.path())
                .withOmissions(omissions.stream()
                        .filter(omission -> !omission.isVariable() && kept.contains(omission.path()))
                        .toList());
    }

    private boolean leadsTo(DatasetItem link, Set<String> paths) {
        return resolve(link.path()).filter(end -> paths.contains(end.path())).isPresent();
    }

    /**
     * This dataset without the variables, kept or not, that shell patterns match ({@code --skip}). A pattern is matched
     * against names, or against paths if it holds a {@code /}.
     *
     * @throws MrtfException if one matches none
     */
    public Dataset without(List<String> patterns) {
        List<String> paths = Stream.concat(
                        variables().stream().map(DatasetVariable::path),
                        omissions.stream().filter(Omission::isVariable).map(Omission::path))
                .toList();
        Set<String> skipped = new HashSet<>();
        patterns.forEach(pattern -> skipped.addAll(new Glob(pattern).requireMatches(paths)));
        return retaining(item -> !(item instanceof DatasetVariable && skipped.contains(item.path())))
                .withOmissions(omissions.stream()
                        .filter(omission -> !skipped.contains(omission.path()))
                        .toList());
    }

    /** The items that pass a test, without the hard links and scales that would then lead nowhere. */
    private Dataset retaining(Predicate<DatasetItem> test) {
        ItemIndex some = new ItemIndex(items().stream().filter(test).toList());
        List<DatasetItem> items = new ArrayList<>();
        for (DatasetItem item : some.items()) {
            if (item instanceof DatasetVariable variable) {
                List<List<String>> scales = variable.storage().scales().stream()
                        .map(paths -> paths.stream()
                                .filter(path -> some.get(path) != null)
                                .toList())
                        .toList();
                items.add(variable.withStorage(variable.storage().withScales(scales)));
            } else if (!(item instanceof Link link && link.hard() && some.resolve(link.path()) == null)) {
                items.add(item);
            }
        }
        return withItems(model, items);
    }

    /** This dataset with each variable replaced. */
    public Dataset map(UnaryOperator<DatasetVariable> change) {
        return withItems(
                model,
                items().stream()
                        .map(item -> item instanceof DatasetVariable variable ? change.apply(variable) : item)
                        .toList());
    }

    /** Other items over the same open file. The primary variable stays so if its path is still there. */
    public Dataset withItems(Model newModel, List<? extends DatasetItem> items) {
        return new Dataset(newModel, new ItemIndex(items), choice, omissions, closer);
    }

    public Dataset withPrimary(String name) {
        return new Dataset(model, index, new Choice(variable(name).path(), null), omissions, closer);
    }

    /** This dataset without a primary variable, and with the message that {@link #requirePrimary} then gives. */
    public Dataset withoutPrimary(String refusal) {
        return new Dataset(model, index, new Choice(null, refusal), omissions, closer);
    }

    public Dataset withOmissions(List<Omission> replaced) {
        return new Dataset(model, index, choice, replaced, closer);
    }

    /** This dataset with the action that closes its file. */
    public Dataset closing(Runnable action) {
        return new Dataset(model, index, choice, omissions, action);
    }

    @Override
    public void close() {
        closer.run();
    }
}
