package org.mrtf.io.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.mrtf.api.dataset.Omission;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.DatasetReader;
import org.mrtf.io.core.Input;
import org.mrtf.io.core.Inventory;
import org.mrtf.io.core.Variable;

/** Reads NumPy's .npz files: ZIP archives of .npy files. */
public final class NpzReader implements DatasetReader {
    @Override
    public Inventory inventory(Input input) throws IOException {
        Inventory.Builder found = new Inventory.Builder(input);
        for (ZipMember member : ZipMember.list(input)) {
            if (member.name().startsWith("__MACOSX/") || member.name().endsWith("/")) {
                continue;
            }
            if (!member.name().endsWith(".npy")) {
                found.omit(new Omission(member.name(), "is not a .npy file", true));
                continue;
            }
            String name = member.name().substring(0, member.name().length() - ".npy".length());
            try (InputStream stream = member.open()) {
                NpyHeader header = NpyHeader.read(stream);
                Variable variable = header.variable(name, member.size(), member::extract);
                Optional.of(variable)
                        .filter(Variable.Unreadable.class::isInstance)
                        .flatMap(unreadable -> header.other(name, input, member.size(), member::extract))
                        .ifPresentOrElse(kept -> found.add(variable, kept), () -> found.add(name, variable));
            }
        }
        Inventory inventory = found.build();
        if (inventory.variables().isEmpty()) {
            throw new BadFile("it is a ZIP archive without .npy files; unpack it, or save a workbook's sheet as CSV");
        }
        return inventory;
    }
}
