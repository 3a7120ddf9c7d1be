package org.mrtf.io.tiff;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.Attribute;
import org.mrtf.api.Packing;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Metadata;
import org.mrtf.io.raster.Bands;
import org.mrtf.io.raster.NoData;
import org.w3c.dom.Element;

/** GDAL's two tags: the no-data value, and XML items that give each band's scale, offset, unit, name and more. */
final class GdalTags {
    /** The items of the whole file that have no meaning here, as XML. */
    private static final String FILE_ITEMS = "gdal.metadata";

    /** The same for each band. */
    static final String BAND_ITEMS = Bands.LABELS + ".gdal";

    /** Each band's unit, where they differ. */
    static final String BAND_UNITS = Bands.LABELS + ".units";

    /** A number as GDAL prints it. */
    static final String NUMBER = "[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?";

    private static final List<String> ROLES = List.of("scale", "offset", "unittype", "description");

    private GdalTags() {}

    static ArrayInfo withNoData(ArrayInfo info, String text) {
        try {
            return text.isEmpty() ? info : NoData.declare(info, text);
        } catch (NumberFormatException e) {
            throw new BadFile("its no-data value " + BadFile.quote(text) + " is not a number; set it again with GDAL");
        }
    }

    /** Old versions of GDAL printed it with the locale's decimal mark. */
    static String noData(Directory tags, GdalSidecar sidecar) throws IOException {
        return sidecar.noData().orElse(tags.text(Tag.NO_DATA)).strip().replace(',', '.');
    }

    static ArrayInfo withItems(ArrayInfo bare, Bands bands, Directory tags, GdalSidecar sidecar) throws IOException {
        Map<String, List<String>> byRole = new TreeMap<>();
        StringBuilder ofFile = new StringBuilder();
        List<Element> items = new ArrayList<>(items(tags.text(Tag.GDAL_METADATA)));
        items.addAll(bareItems(sidecar.items()));
        for (Element item : items) {
            long band = Xml.count(item, "sample", -1);
            String role = item.getAttribute("role").toLowerCase(Locale.ROOT);
            // Statistics and the choice of a codec do not describe the file that will be written.
            if (item.getAttribute("name").startsWith("STATISTICS_")
                    || item.getAttribute("domain").equals("IMAGE_STRUCTURE")
                    || band >= bands.count()) {
                continue;
            }
            if (band < 0) {
                ofFile.append(copy(item, ""));
                continue;
            }
            List<String> entries = byRole.computeIfAbsent(
                    ROLES.contains(role) ? role : "",
                    absent -> new ArrayList<>(Collections.nCopies(bands.count(), "")));
            // GDAL escapes the text of an item twice.
            entries.set(
                    (int) band,
                    ROLES.contains(role)
                            ? Xml.unescape(item.getTextContent())
                            : entries.get((int) band) + copy(item, ""));
        }
        ArrayInfo info = ofFile.isEmpty() ? bare : bare.withAttribute(FILE_ITEMS, Attribute.of(ofFile.toString()));
        for (Map.Entry<String, List<String>> entry : byRole.entrySet()) {
            List<String> entries = entry.getValue();
            info = switch (entry.getKey()) {
                case "" -> bands.withList(info, BAND_ITEMS, entries);
                case "description" -> bands.withList(info, Bands.LABELS, entries);
                case "unittype" ->
                    entries.stream().distinct().count() == 1
                            ? info.withAttribute(Metadata.UNITS, Attribute.of(entries.get(0)))
                            : bands.withList(info, BAND_UNITS, entries);
                default -> info;
            };
        }
        if (byRole.containsKey("scale") || byRole.containsKey("offset")) {
            return info.withPacking(
                    bands.packing(numbers(byRole, "scale", bands, 1), numbers(byRole, "offset", bands, 0)));
        }
        return info.withPacking(heightPacking(info, bands).orElse(Packing.NONE));
    }

    private static Optional<Packing> heightPacking(ArrayInfo info, Bands bands) {
        return bands.count() == 1 ? new GeoTags(info).heightPacking() : Optional.empty();
    }

    private static List<Element> items(String text) {
        Optional<Element> root =
                text.isBlank() ? Optional.empty() : Xml.parse(text.replaceAll("[\\p{Cc}&&[^\\s]]", " "));
        if (root.isEmpty() && text.matches("(?is).*role=\"(scale|offset)\".*")) {
            throw new BadFile(
                    "its GDAL metadata, which give a scale, are not well-formed XML; save it again with GDAL");
        }
        return root.map(element -> Xml.children(element, "Item")).orElse(List.of());
    }

    /** Items that no element encloses. */
    private static List<Element> bareItems(String xml) {
        return xml.isEmpty() ? List.of() : items("<Items>" + xml + "</Items>");
    }

    private static double[] numbers(Map<String, List<String>> byRole, String role, Bands bands, double otherwise) {
        return byRole.getOrDefault(role, Collections.nCopies(bands.count(), "")).stream()
                .mapToDouble(text -> {
                    if (!text.strip().matches("(" + NUMBER + ")?")) {
                        throw new BadFile("the " + role + " of a band is " + BadFile.quote(text)
                                + "; set it to a number with GDAL");
                    }
                    return text.isBlank() ? otherwise : Double.parseDouble(text);
                })
                .toArray();
    }

    /** An item on one line, with {@code sample} in place of the band that it had. */
    private static String copy(Element item, String sample) {
        StringBuilder text = new StringBuilder("<Item");
        for (String attribute : List.of("name", "role", "domain")) {
            if (item.hasAttribute(attribute)) {
                text.append(" " + attribute + "=\"" + Xml.escape(item.getAttribute(attribute)) + "\"");
            }
        }
        return text + sample + ">" + Xml.escape(item.getTextContent()) + "</Item>";
    }

    static void write(ArrayInfo info, Bands bands, DirectoryBuilder tags) {
        NoData.text(info).ifPresent(text -> tags.text(Tag.NO_DATA, text));
        List<String> items = new ArrayList<>();
        Metadata.text(info, FILE_ITEMS).ifPresent(xml -> items.addAll(copies(xml, "")));
        if (info.isPacked() || heightPacking(info, bands).isPresent()) {
            add(items, "scale", spelled(bands.scales(info.packing())));
            add(items, "offset", spelled(bands.offsets(info.packing())));
        }
        bands.list(info, BAND_UNITS)
                .or(() -> Metadata.text(info, Metadata.UNITS).map(unit -> Collections.nCopies(bands.count(), unit)))
                .ifPresent(units -> add(items, "unittype", units));
        bands.list(info, Bands.LABELS).ifPresent(names -> add(items, "description", names));
        List<String> others = bands.list(info, BAND_ITEMS).orElse(List.of());
        for (int band = 0; band < others.size(); band++) {
            items.addAll(copies(others.get(band), " sample=\"" + band + "\""));
        }
        if (!items.isEmpty()) {
            tags.text(Tag.GDAL_METADATA, "<GDALMetadata>\n" + String.join("\n", items) + "\n</GDALMetadata>");
        }
    }

    private static List<String> copies(String xml, String sample) {
        return bareItems(xml).stream().map(item -> copy(item, sample)).toList();
    }

    private static List<String> spelled(double[] values) {
        return Arrays.stream(values).mapToObj(Double::toString).toList();
    }

    static String item(String role, long band, String text) {
        return "<Item name=\"%s\" sample=\"%s\" role=\"%s\">%s</Item>"
                .formatted(role.toUpperCase(Locale.ROOT), band, role, Xml.escape(Xml.escape(text)));
    }

    private static void add(List<String> items, String role, List<String> entries) {
        for (int band = 0; band < entries.size(); band++) {
            if (!entries.get(band).isEmpty()) {
                items.add(item(role, band, entries.get(band)));
            }
        }
    }
}
