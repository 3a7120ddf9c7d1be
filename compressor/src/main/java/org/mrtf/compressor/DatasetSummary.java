package org.mrtf.compressor;

import java.util.List;
import java.util.Optional;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.codec.Edition;
import org.mrtf.codec.MrtfDatasetWriter;
import org.mrtf.compressor.dataset.DatasetContents;

/** What the file of a dataset holds, and what each variable achieved. Nothing is decoded to make it. */
public final class DatasetSummary {
    private final DatasetContents contents;

    DatasetSummary(DatasetContents contents) {
        this.contents = contents;
    }

    /** The groups, dimensions, variables and attributes. Its values can be read only while their file is open. */
    public Dataset dataset() {
        return contents.description();
    }

    /** Whether the file has a catalogue of variables, and is not one array. */
    public boolean hasCatalogue() {
        return contents.hasCatalogue();
    }

    /** The first {@link Edition} of the format whose readers can open the file. */
    public int edition() {
        return contents.members().values().stream()
                .mapToInt(member -> new Summary(member).edition())
                .reduce(hasCatalogue() ? MrtfDatasetWriter.EDITION : Edition.FIRST, Math::max);
    }

    /** The size of the file. */
    public long bytes() {
        return contents.bytes();
    }

    /** The size of all variables in their own types, over that of the file. */
    public double ratio() {
        return contents.members().values().stream()
                        .map(member -> member.header().info())
                        .mapToDouble(info -> info.shape().exactCount().doubleValue()
                                * info.type().bytes())
                        .sum()
                / (double) bytes();
    }

    /** The summary of a {@link Dataset#variable variable}'s own array; an empty variable has none. */
    public Optional<Summary> variable(String name) {
        return Optional.ofNullable(
                        contents.members().get(dataset().variable(name).path()))
                .map(Summary::new);
    }

    /** Why a variable is stored exactly whatever the target, in a word such as {@code coordinates}, if it is. */
    public Optional<String> exactBecause(String name) {
        return Optional.ofNullable(
                contents.exactReasons().get(dataset().variable(name).path()));
    }

    /** The {@link Summary#warnings} of all variables. What could not be kept is among {@link Dataset#omissions}. */
    public List<String> warnings() {
        return List.copyOf(contents.warnings());
    }

    @Override
    public String toString() {
        return dataset().variables().size() + " variables in " + bytes() + " bytes";
    }
}
