package org.mrtf.io.hdf5;

import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Input;

/** Follows links to their objects. An external link may lead only to a file in or below the first file's folder. */
final class LinkResolver {
    /** HDF5's own limit on the links in one path. */
    private static final int MOST_LINKS = 16;

    /** Where an object's header lies. */
    record Place(Hdf5File file, long address) {}

    private final Hdf5File first;
    private final Map<Path, Hdf5File> files = new HashMap<>();
    private final Map<Place, List<StoredLink>> groups = new HashMap<>();
    private int linksLeft;

    LinkResolver(Hdf5File first) {
        this.first = first;
    }

    /** The object that a link of a group leads to, or a {@link BadFile} that says why there is none. */
    Place follow(Place group, StoredLink link) throws IOException {
        linksLeft = MOST_LINKS;
        return step(group, link);
    }

    private Place step(Place group, StoredLink link) throws IOException {
        if (link.kind() == StoredLink.Kind.HARD) {
            return new Place(group.file(), link.address());
        }
        if (link.kind() == StoredLink.Kind.USER_DEFINED || linksLeft-- == 0) {
            throw new BadFile("is a link that is user-defined or runs in a circle; replace it by its target");
        }
        boolean external = link.kind() == StoredLink.Kind.EXTERNAL;
        Hdf5File file = external ? open(group.file(), link.file()) : group.file();
        Place place = external || link.path().startsWith("/") ? new Place(file, file.root()) : group;
        for (String name : link.path().split("/", -1)) {
            if (!name.isEmpty() && !name.equals(".")) {
                StoredLink next = linksOf(place).stream()
                        .filter(candidate -> candidate.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new BadFile("is a link to " + BadFile.quote(link.path()) + ", which "
                                + file.input().name() + " does not hold; mend the link"));
                place = step(place, next);
            }
        }
        return place;
    }

    private List<StoredLink> linksOf(Place group) throws IOException {
        List<StoredLink> links = groups.get(group);
        if (links == null) {
            links = StoredLink.of(new StoredObject(group.file(), group.address()));
            groups.put(group, links);
        }
        return links;
    }

    private Hdf5File open(Hdf5File from, String name) throws IOException {
        String start = "is a link to the file '" + name + "', which ";
        Path origin = pathOf(first.input().name());
        Path folder = origin.resolveSibling("");
        Path target = pathOf(from.input().name()).resolveSibling(asPath(name)).normalize();
        if (!target.startsWith(folder)) {
            throw new BadFile(start + "lies outside this file's folder; read that file itself");
        }
        Hdf5File file = target.equals(origin) ? first : files.get(target);
        if (file == null) {
            // The name may be a URI of another file system, so only its last part is replaced.
            String firstName = first.input().name();
            int cut = Math.max(firstName.lastIndexOf('/'), firstName.lastIndexOf(File.separatorChar)) + 1;
            Input input = first.input()
                    .neighbour(firstName.substring(0, cut) + folder.relativize(target))
                    .orElseThrow(() -> new BadFile(start + "is missing; put it beside this one"));
            try {
                file = new Hdf5File(input);
            } catch (BadFile e) {
                throw new BadFile(start + "cannot be read: " + e.getMessage());
            }
            files.put(target, file);
        }
        return file;
    }

    private static Path pathOf(String name) {
        return asPath(name).toAbsolutePath().normalize();
    }

    private static Path asPath(String name) {
        try {
            return Path.of(name);
        } catch (InvalidPathException e) {
            throw new BadFile("is a link to a file, and " + BadFile.quote(name) + " is no path here; rename it");
        }
    }
}
