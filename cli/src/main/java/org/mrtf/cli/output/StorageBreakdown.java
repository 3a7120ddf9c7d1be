package org.mrtf.cli.output;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Part;
import org.mrtf.api.ValidRange;
import org.mrtf.api.ValueType;
import org.mrtf.codec.LevelDescription;
import org.mrtf.codec.PartDescription;
import org.mrtf.codec.TileDescription;
import org.mrtf.compressor.MrtfFile;
import org.mrtf.compressor.Summary;

/** What a file's tiles hold and where its bytes went, summed over the tiles. */
public final class StorageBreakdown {
    private static final int LISTED_PARTS = 12;

    private final long fileBytes;
    private final List<LevelTotal> levels = new ArrayList<>();
    private final Set<String> batches = new TreeSet<>();
    private final Set<String> exts = new TreeSet<>();
    private final Set<String> encodings = new TreeSet<>();
    private final Map<String, Long> otherBytes = new LinkedHashMap<>();
    private final List<LevelDescription> levelsOfOnlyTile;
    private final ValueType type;
    private int terms;

    /** The range that covers the clamps of all tiles. */
    private @Nullable ValidRange clamp;

    private static final class LevelTotal {
        final Set<String> shapes = new TreeSet<>();
        List<Long> largestRanks = List.of(0L);
        long mostNumbers;
        long numbers;
        long bytes;

        void add(LevelDescription level) {
            shapes.add(Formatting.joined(level.shape().sizes(), "x"));
            if (level.numbers() > mostNumbers) {
                mostNumbers = level.numbers();
                largestRanks = level.ranks();
            }
            numbers += level.numbers();
            bytes += level.byteSize();
        }

        String shape() {
            return shapes.size() == 1 ? shapes.iterator().next() : "various";
        }
    }

    public StorageBreakdown(MrtfFile file, Summary summary) {
        fileBytes = summary.bytes();
        type = summary.info().type();
        for (int tile = 0; tile < summary.tileCount(); tile++) {
            add(file.describe(tile));
        }
        levelsOfOnlyTile = summary.tileCount() == 1 ? file.describe(0).levels() : List.of();
        long counted = 0;
        for (LevelTotal level : levels) {
            counted += level.bytes;
        }
        for (long bytes : otherBytes.values()) {
            counted += bytes;
        }
        otherBytes.put("structure", fileBytes - counted);
    }

    private void add(TileDescription tile) {
        terms = tile.stored().size();
        tile.clampRange().ifPresent(own -> clamp = clamp == null ? own : covering(clamp, own));
        for (TileDescription stored : tile.stored()) {
            if (stored.isDirect()) {
                encodings.add(stored.isVerbatim() ? "verbatim values" : "coded values");
            }
            stored.levels()
                    .forEach(level -> level.parts()
                            .forEach(part -> encodings.add(part.encoding().toString())));
        }
        if (tile.grid().depth() > 0) {
            batches.add(Formatting.joined(
                    Arrays.stream(tile.grid().batches()).asLongStream().toArray(), ","));
            exts.add(tile.grid().extKinds().stream().map(Object::toString).collect(Collectors.joining(",")));
        }
        for (int k = 0; k < tile.levels().size(); k++) {
            if (k == levels.size()) {
                levels.add(new LevelTotal());
            }
            levels.get(k).add(tile.levels().get(k));
        }
        otherBytes.merge("direct", tile.directBytes(), Long::sum);
        otherBytes.merge("corrections", tile.correctionBytes(), Long::sum);
        if (tile.isMapped()) {
            otherBytes.merge("zeros and signs", tile.zeroAndSignBytes(), Long::sum);
        }
        otherBytes.merge("gaps", tile.gapBytes(), Long::sum);
    }

    private ValidRange covering(ValidRange one, ValidRange other) {
        // An end that clamping moves onto the same end of the other range lies beyond it.
        return new ValidRange(
                other.clamp(type, one.minBits()) == other.minBits() ? one.minBits() : other.minBits(),
                other.clamp(type, one.maxBits()) == other.maxBits() ? one.maxBits() : other.maxBits());
    }

    void addChoices(TextTable table) {
        if (clamp != null) {
            List<Number> ends = JsonFields.ends(clamp, type);
            table.row("clamp", "stored values are kept within " + ends.get(0) + " to " + ends.get(1));
        }
        if (terms > 1) {
            table.row("terms", terms + ", added at each read; 'mrtf round' with --error makes them one");
        }
        if (!batches.isEmpty()) {
            table.row("batch", Formatting.shortened(String.join(" or ", batches), 60));
            table.row("ext", Formatting.shortened(String.join(" or ", exts), 60));
        }
        if (!encodings.isEmpty()) {
            table.row("encoding", String.join(", ", encodings));
        }
    }

    TextTable table() {
        TextTable table = new TextTable()
                .row("where", "shape", "ranks", "numbers", "bytes", "share")
                .alignRight(3, 5);
        for (int k = 0; k < levels.size(); k++) {
            LevelTotal level = levels.get(k);
            String ranks = Formatting.joined(
                    level.largestRanks.stream().mapToLong(Long::longValue).toArray(), "x");
            table.row(
                    "level " + k,
                    Formatting.shortened(level.shape(), 30),
                    (levelsOfOnlyTile.isEmpty() && level.numbers > 0 ? "largest " : "")
                            + Formatting.shortened(ranks, 30),
                    level.numbers,
                    level.bytes,
                    share(level.bytes));
            if (!levelsOfOnlyTile.isEmpty()) {
                addParts(table, levelsOfOnlyTile.get(k).parts());
            }
        }
        otherBytes.forEach((name, bytes) -> {
            if (bytes > 0) {
                table.row(name, "", "", "", bytes, share(bytes));
            }
        });
        return table;
    }

    /** The modes that a part follows show a train's mode order, and which modes have a factor. */
    private static void addParts(TextTable table, List<PartDescription> parts) {
        for (PartDescription part : parts.size() > LISTED_PARTS ? List.<PartDescription>of() : parts) {
            long[] modes = part.roles().stream()
                    .filter(role -> role != Part.RANK)
                    .mapToLong(role -> role)
                    .toArray();
            String follows = modes.length == 0
                    ? ""
                    : (modes.length == 1 ? " (mode " : " (modes ") + Formatting.joined(modes, ",") + ")";
            table.row(
                    "- " + part.name() + follows,
                    Formatting.joined(part.shape().sizes(), "x"),
                    "",
                    part.shape().count(),
                    part.byteSize(),
                    "",
                    part.transforms());
        }
    }

    private String share(long bytes) {
        return Math.round(100.0 * bytes / fileBytes) + "%";
    }

    public Map<String, Object> fields() {
        List<Object> described = new ArrayList<>();
        for (int k = 0; k < levels.size(); k++) {
            Map<String, Object> level = new LinkedHashMap<>();
            level.put("ranks", levels.get(k).largestRanks);
            level.put("numbers", levels.get(k).numbers);
            level.put("bytes", levels.get(k).bytes);
            if (!levelsOfOnlyTile.isEmpty()) {
                level.put("shape", levelsOfOnlyTile.get(k).shape().sizes());
                level.put(
                        "parts",
                        levelsOfOnlyTile.get(k).parts().stream()
                                .map(StorageBreakdown::fields)
                                .toList());
            }
            described.add(level);
        }
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("batches", List.copyOf(batches));
        fields.put("exts", List.copyOf(exts));
        fields.put("encodings", List.copyOf(encodings));
        fields.put("terms", terms);
        fields.put("clamp", clamp == null ? null : JsonFields.ends(clamp, type));
        fields.put("levels", described);
        fields.put("other_bytes", otherBytes);
        return fields;
    }

    private static Map<String, Object> fields(PartDescription part) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("name", part.name());
        fields.put("shape", part.shape().sizes());
        fields.put("roles", part.roles());
        fields.put("transforms", part.transforms());
        fields.put("bytes", part.byteSize());
        return fields;
    }
}
