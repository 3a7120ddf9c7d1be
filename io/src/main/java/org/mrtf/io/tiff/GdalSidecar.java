package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.PlainText;
import org.w3c.dom.Element;

/** The {@code .aux.xml} file in which GDAL keeps what it may not write into a TIFF file. It overrules the tags. */
record GdalSidecar(List<Element> bands) {
    private static final Map<String, String> ROLES =
            Map.of("Scale", "scale", "Offset", "offset", "UnitType", "unittype", "Description", "description");

    /** The sidecar of a file, which has no bands if there is none or if it is not XML, as for GDAL. */
    static GdalSidecar beside(Input input) throws IOException {
        Optional<Input> file = input.neighbour(input.name() + ".aux.xml");
        Optional<Element> root = file.isPresent() ? Xml.parse(PlainText.read(file.get())) : Optional.empty();
        return new GdalSidecar(
                root.map(dataset -> Xml.children(dataset, "PAMRasterBand")).orElse(List.of()));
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
