package org.mrtf.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ArraySource;
import org.mrtf.api.Attribute;
import org.mrtf.api.dataset.AttributeValue;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetItem;
import org.mrtf.api.dataset.DatasetItem.Dimension;
import org.mrtf.api.dataset.DatasetItem.Group;
import org.mrtf.api.dataset.DatasetItem.Link;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.api.internal.ArrayDescriber;
import org.mrtf.io.core.ArrayWriter;
import org.mrtf.io.core.DatasetWriter;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.envi.EnviWriter;
import org.mrtf.io.nifti.NiftiWriter;
import org.mrtf.io.tiff.TiffWriter;

/** Words what a file of another type does not get of a dataset. */
final class LeftBehind {
    private static final int MOST_NAMED = 5;
    private static final Attribute IDENTITY = Attribute.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1);

    private LeftBehind() {}

    /**
     * One line, or nothing if all is written.
     *
     * @param written which variables and links are written
     * @param described whether attributes and dimensions are
     */
    static Optional<String> describe(Dataset dataset, Path path, Predicate<DatasetItem> written, boolean described) {
        List<String> parts = new ArrayList<>();
        add(
                parts,
                "variable",
                dataset.variables().stream().filter(written.negate()).map(DatasetItem::path));
        add(
                parts,
                "link",
                dataset.items(Link.class).stream().filter(written.negate()).map(DatasetItem::path));
        if (!described) {
            if (dataset.model() == Dataset.Model.ARRAYS && dataset.isBareArray()) {
                try (ArraySource array = dataset.requirePrimary().open()) {
                    parts.addAll(geometry(array.info(), Writers.forName(path)));
                }
            }
            Stream<Map<String, AttributeValue>> attributes = Stream.concat(
                    dataset.items(Group.class).stream().map(Group::attributes),
                    dataset.variables().stream().filter(written).map(DatasetVariable::attributes));
            add(
                    parts,
                    "attribute",
                    attributes
                            .flatMap(some -> some.keySet().stream())
                            .filter(ArrayDescriber.STRUCTURAL.asMatchPredicate().negate()));
            // Nobody expects bare names of dimensions in a plain array, so they alone are not worth a line.
            add(
                    parts,
                    "dimension",
                    dataset.items(Dimension.class).stream()
                            .filter(dimension -> !parts.isEmpty())
                            .map(DatasetItem::path));
        }
        return parts.isEmpty()
                ? Optional.empty()
                : Optional.of("left behind in writing " + path + ": " + String.join("; ", parts));
    }

    /** What places a picture, a cube or a volume. Its own type of file keeps that, and so do those with attributes. */
    private static List<String> geometry(ArrayInfo info, ArrayWriter writer) {
        if (writer instanceof DatasetWriter named && named.holdsDescriptions()) {
            return List.of();
        }
        List<String> lost = new ArrayList<>();
        boolean envi = writer instanceof EnviWriter;
        if ((!Metadata.under(info, "geotiff.").isEmpty() && !(writer instanceof TiffWriter))
                || (info.attributes().containsKey("envi.map info") && !envi)) {
            lost.add("the georeference");
        }
        if (info.shape().modes() == 3 && Metadata.coordinates(info, 2).isPresent() && !envi) {
            lost.add("the wavelengths");
        }
        if (!info.attributes().getOrDefault(Metadata.AFFINE, IDENTITY).equals(IDENTITY)
                && !(writer instanceof NiftiWriter)) {
            lost.add("the place of the voxels");
        }
        return lost;
    }

    private static void add(List<String> parts, String kind, Stream<String> all) {
        List<String> names = all.distinct().toList();
        if (!names.isEmpty()) {
            parts.add("the " + kind + (names.size() > 1 ? "s " : " ")
                    + String.join(", ", names.subList(0, Math.min(MOST_NAMED, names.size())))
                    + (names.size() > MOST_NAMED ? " and " + (names.size() - MOST_NAMED) + " more" : ""));
        }
    }
}
