package org.mrtf.io.tiff;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mrtf.api.ArrayInfo;
import org.mrtf.api.ValueType;
import org.mrtf.api.internal.SourceIndices;
import org.mrtf.io.raster.Bands;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.NodeList;

/** One image of the XML description in which OME-TIFF states its modes, and which page holds each plane. */
final class OmeDescription {
    private static final Map<String, String> STEPS = Map.of(
            TiffMode.COLUMN,
            "PhysicalSizeX",
            TiffMode.ROW,
            "PhysicalSizeY",
            TiffMode.SLICE,
            "PhysicalSizeZ",
            TiffMode.FRAME,
            "TimeIncrement");

    private final Element root;
    private final Element image;
    private final Element pixels;

    private OmeDescription(Element root, Element image, Element pixels) {
        this.root = root;
        this.image = image;
        this.pixels = pixels;
    }

    static boolean recognizes(String text) {
        return text.stripTrailing().endsWith("OME>");
    }

    private static List<OmeDescription> images(String text) {
        List<OmeDescription> images = new ArrayList<>();
        Xml.parse(text).ifPresent(root -> {
            for (Element image : Xml.children(root, "Image")) {
                Xml.children(image, "Pixels").stream()
                        .filter(pixels -> pixels.getAttribute("DimensionOrder").matches("XY(CZT|CTZ|ZCT|ZTC|TCZ|TZC)"))
                        .forEach(pixels -> images.add(new OmeDescription(root, image, pixels)));
            }
        });
        return images;
    }

    /** A series for each image, or none unless this file holds all their planes. */
    static List<TiffSeries> series(String text, Map<Integer, TiffPage> pages) {
        List<OmeDescription> images = images(text);
        List<TiffSeries> found = new ArrayList<>();
        for (OmeDescription image : images) {
            List<TiffPage> planes = image.planes(pages);
            if (planes.isEmpty() || !TiffSeries.areAlike(planes)) {
                return List.of();
            }
            found.add(TiffSeries.of(planes, image.modes(), planes.get(0).isPlanar(), image.alone(images.size() == 1)));
        }
        return found;
    }

    /** The letters of the modes that the planes run over, from the slowest to the fastest. */
    private char[] letters() {
        return new StringBuilder(pixels.getAttribute("DimensionOrder").substring(2))
                .reverse()
                .toString()
                .toCharArray();
    }

    /** OME counts each sample of a pixel as a channel, though they share a plane. */
    private long size(char letter) {
        List<Element> channels = Xml.children(pixels, "Channel");
        long samples = letter == 'C' && !channels.isEmpty() ? Xml.count(channels.get(0), "SamplesPerPixel", 1) : 1;
        return Math.max(1, Xml.count(pixels, "Size" + letter, 1) / Math.max(1, samples));
    }

    private List<TiffMode> modes() {
        List<TiffMode> modes = new ArrayList<>();
        for (char letter : letters()) {
            TiffMode inner = modulo(letter).orElse(new TiffMode("", 1));
            modes.add(new TiffMode(TiffMode.BY_LETTER.getOrDefault(letter, ""), size(letter) / inner.size()));
            modes.add(inner);
        }
        return TiffMode.withoutOnes(modes);
    }

    /** A further mode, such as a lifetime or an angle, that an annotation folds into one of OME's three. */
    private Optional<TiffMode> modulo(char letter) {
        NodeList found = root.getElementsByTagNameNS("*", "ModuloAlong" + letter);
        for (int i = 0; i < found.getLength(); i++) {
            if (found.item(i) instanceof Element along && annotatesImage(along)) {
                double step = number(along, "Step").orElse(1.0);
                long size = along.hasAttribute("Start")
                        ? 1
                                + Math.round((number(along, "End").orElse(0.0)
                                                - number(along, "Start").orElse(0.0))
                                        / step)
                        : Xml.children(along, "Label").size();
                return Optional.of(new TiffMode(along.getAttribute("Type"), size))
                        .filter(mode -> size > 0 && size(letter) % size == 0);
            }
        }
        return Optional.empty();
    }

    private boolean annotatesImage(Node part) {
        return part instanceof Element element
                && (Xml.children(image, "AnnotationRef").stream()
                                .anyMatch(reference ->
                                        reference.getAttribute("ID").equals(element.getAttribute("ID")))
                        || annotatesImage(part.getParentNode()));
    }

    private static Optional<Double> number(Element element, String attribute) {
        return Optional.of(element.getAttribute(attribute).strip())
                .filter(text -> text.matches("-?\\d+(\\.\\d*)?([eE][+-]?\\d+)?"))
                .map(Double::parseDouble);
    }

    /** The page of each plane in row-major order, or none if a plane is missing or lies in another file. */
    private List<TiffPage> planes(Map<Integer, TiffPage> pages) {
        if ((double) size('Z') * (double) size('C') * (double) size('T') > pages.size()) {
            return List.of();
        }
        TiffPage[] planes = new TiffPage[(int) TiffMode.shape(modes()).count()];
        long[] sizes = {size(letters()[0]), size(letters()[1]), size(letters()[2])};
        Set<String> files = new HashSet<>(List.of(root.getAttribute("UUID")));
        for (Element data : Xml.children(pixels, "TiffData")) {
            Xml.children(data, "UUID")
                    .forEach(file -> files.add(file.getTextContent().strip()));
            long plane = 0;
            for (int mode = 0; mode < sizes.length; mode++) {
                plane = plane * sizes[mode] + Xml.count(data, "First" + letters()[mode], 0);
            }
            long page = Xml.count(data, "IFD", 0);
            long count = Xml.count(data, "PlaneCount", Xml.count(data, "NumPlanes", data.hasAttribute("IFD") ? 1 : 0));
            for (int i = 0;
                    (count == 0 || i < count) && plane + i < planes.length && pages.containsKey((int) page + i);
                    i++) {
                planes[(int) plane + i] = pages.get((int) page + i);
            }
        }
        files.remove("");
        return files.size() > 1 || Arrays.asList(planes).contains(null) ? List.of() : List.of(planes);
    }

    /** The description of this image alone, without the pages' numbers. Of several, each keeps only the instruments. */
    private String alone(boolean only) {
        Xml.children(pixels, "TiffData").forEach(pixels::removeChild);
        Element copy = (Element) root.cloneNode(only);
        if (!only) {
            Xml.children(root, "Instrument").forEach(instrument -> copy.appendChild(instrument.cloneNode(true)));
            copy.appendChild(image.cloneNode(true));
        }
        copy.removeAttribute("UUID");
        return Xml.print(copy);
    }

    /** A description that was read, for a part of its array, if it can state the part's modes and type. */
    static Optional<String> restate(String text, ArrayInfo info, PageLayout layout) {
        return images(text).stream()
                .findFirst()
                .filter(image -> info.type().isFloat() || info.type().bytes() < 8)
                .flatMap(image -> image.restate(info, layout));
    }

    private Optional<String> restate(ArrayInfo info, PageLayout layout) {
        List<TiffMode> leading = TiffMode.withoutOnes(layout.leadingModes());
        boolean moved = !leading.equals(modes());
        for (int mode = 0; mode < info.axisNames().size(); mode++) {
            String key = STEPS.getOrDefault(info.axisNames().get(mode), "");
            Optional<SourceIndices> source = SourceIndices.of(info, mode).filter(indices -> !indices.isUnmoved());
            moved |= source.isPresent();
            source.filter(indices -> Math.abs(indices.step()) != 1)
                    .flatMap(indices -> number(pixels, key).map(step -> step * Math.abs(indices.step())))
                    .ifPresent(step -> pixels.setAttribute(key, Double.toString(step)));
        }
        restateSizes(info, layout);
        if (!leading.equals(modes())) {
            return Optional.empty();
        }
        restateType(info.type(), layout.bits());
        List<Element> planes = Xml.children(pixels, "Plane");
        Element data = child("TiffData");
        data.setAttribute("IFD", "0");
        data.setAttribute("PlaneCount", Long.toString(layout.pages()));
        pixels.insertBefore(data, planes.isEmpty() ? null : planes.get(0));
        if (moved) {
            planes.forEach(pixels::removeChild);
        }
        return Optional.of(Xml.print(root));
    }

    private void restateSizes(ArrayInfo info, PageLayout layout) {
        pixels.setAttribute("SizeX", Long.toString(layout.columns()));
        pixels.setAttribute("SizeY", Long.toString(layout.rows()));
        for (char letter : letters()) {
            int mode =
                    layout.leadingModes().stream().map(TiffMode::name).toList().indexOf(TiffMode.BY_LETTER.get(letter));
            long size = mode < 0 ? 1 : info.shape().size(mode);
            if (modulo(letter).isEmpty()) {
                if (letter == 'C') {
                    selectChannels(
                            mode < 0
                                    ? SourceIndices.parse(info.attributes().get(Bands.ONE.key(SourceIndices.KEY)))
                                    : SourceIndices.of(info, mode),
                            size,
                            layout.bands().count());
                    size *= layout.bands().count();
                }
                pixels.setAttribute("Size" + letter, Long.toString(size));
            }
        }
    }

    /** Keeps the names and wavelengths of the channels that are left, where it is known which those are. */
    private void selectChannels(Optional<SourceIndices> source, long count, int samples) {
        List<Element> before = Xml.children(pixels, "Channel");
        before.forEach(pixels::removeChild);
        Node rest = pixels.getFirstChild();
        for (int i = 0; i < count; i++) {
            double index = before.size() == 1
                    ? i
                    : source.isPresent()
                            ? source.get().first() + i * source.get().step()
                            : -1;
            boolean known = index >= 0 && index < before.size() && index == Math.rint(index);
            Element channel = known ? before.get((int) index) : child("Channel");
            if (!known) {
                channel.setAttribute("ID", "Channel:0:" + (before.size() + i));
            }
            channel.setAttribute("SamplesPerPixel", Integer.toString(samples));
            pixels.insertBefore(channel, rest);
        }
    }

    private void restateType(ValueType type, int bits) {
        String name =
                bits == 1 ? "bit" : type == ValueType.FLOAT64 ? "double" : type.isFloat() ? "float" : type.toString();
        if (!name.equals(pixels.getAttribute("Type"))) {
            pixels.setAttribute("Type", name);
            pixels.removeAttribute("SignificantBits");
        }
        if (pixels.hasAttribute("BigEndian")) {
            pixels.setAttribute("BigEndian", "false");
        }
    }

    private Element child(String name) {
        String prefix = pixels.getPrefix() == null ? "" : pixels.getPrefix() + ":";
        return pixels.getOwnerDocument().createElementNS(pixels.getNamespaceURI(), prefix + name);
    }
}
