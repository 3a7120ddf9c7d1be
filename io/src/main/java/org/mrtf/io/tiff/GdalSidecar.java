package org.mrtf.io.tiff;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.core.Output;
import org.mrtf.io.core.PlainText;
import org.w3c.dom.Element;

/** The {@code .aux.xml} file in which GDAL keeps what it may not write into a TIFF file. It overrules the tags, and a
 * world file stands in where neither has a transform. */
record GdalSidecar(
        List<Element> bands,
        Optional<String> referenceSystem,
        Optional<double[]> transform,
        Optional<double[]> worldFile) {
    /** The attribute for a reference system that GeoTIFF's keys cannot state, as well-known text. */
    private static final String REFERENCE_SYSTEM = GeoTags.PREFIX + "wkt";

    private static final String ENDING = ".aux.xml";
    private static final Map<String, String> ROLES =
            Map.of("Scale", "scale", "Offset", "offset", "UnitType", "unittype", "Description", "description");

    /** The sidecar of a file, which has no bands if there is none or if it is not XML, as for GDAL. */
    static GdalSidecar beside(Input input) throws IOException {
        Optional<Input> file = input.neighbour(input.name() + ENDING);
        Optional<Element> root = file.isPresent() ? Xml.parse(PlainText.read(file.get())) : Optional.empty();
        return new GdalSidecar(
                root.map(dataset -> Xml.children(dataset, "PAMRasterBand")).orElse(List.of()),
                text(root, "SRS"),
                text(root, "GeoTransform").flatMap(numbers -> GeoTags.sixNumbers(numbers, ",")),
                WorldFile.beside(input));
    }

    private static Optional<String> text(Optional<Element> root, String name) {
        return root.flatMap(dataset -> Xml.children(dataset, name).stream().findFirst())
                .map(element -> element.getTextContent().strip())
                .filter(text -> !text.isEmpty());
    }

    /** Puts its georeference in place of what the tags say. */
    void place(Map<String, Attribute> attributes) {
        referenceSystem.ifPresent(text -> attributes.put(REFERENCE_SYSTEM, Attribute.of(text)));
        transform
                .or(() -> worldFile.filter(unused -> !GeoTags.isPlaced(attributes)))
                .ifPresent(numbers -> GeoTags.putTransform(attributes, numbers));
    }

    /** Writes a sidecar, if the array has a reference system that needs one. */
    static void write(ArrayInfo info, Output output) throws IOException {
        Optional<String> system = Metadata.text(info, REFERENCE_SYSTEM);
        if (system.isPresent()) {
            Output.put(
                    output.open(output.path().resolveSibling(output.path().getFileName() + ENDING)),
                    0,
                    StandardCharsets.UTF_8.encode(
                            "<PAMDataset><SRS>" + Xml.escape(system.get()) + "</SRS></PAMDataset>\n"));
        }
    }

    Optional<String> noData() {
        List<String> values = bands.stream()
                .flatMap(band -> Xml.children(band, "NoDataValue").stream())
                .map(value -> value.getTextContent().strip())
                .distinct()
                .toList();
        if (values.size() > 1) {
            throw new BadFile("its .aux.xml file gives the bands different no-data values; set one for all with GDAL");
        }
        return values.stream().findFirst();
    }

    /** What it says of the bands, as the items that GDAL's own tag would hold. */
    String items() {
        StringBuilder items = new StringBuilder();
        for (Element band : bands) {
            long number = Xml.count(band, "band", 0);
            ROLES.forEach((name, role) -> Xml.children(band, name).stream()
                    .filter(value -> number > 0)
                    .forEach(value -> items.append(GdalTags.item(role, number - 1, value.getTextContent()))));
        }
        return items.toString();
    }
}
