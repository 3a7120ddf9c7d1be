package org.mrtf.api.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
    @TempDir
    Path folder;

    @Test
    void anExistingFileChangesOnlyOnCommitAndOnlyIfAskedTo() throws IOException {
        Path target = Files.writeString(folder.resolve("a"), "old");
        assertThatThrownBy(() -> OutputFile.create(target, false)).hasMessageContaining("already exists");
        try (OutputFile file = OutputFile.create(target, true)) {
            Files.writeString(file.temporary(), "abandoned");
        }
        assertThat(target).hasContent("old");
        try (OutputFile file = OutputFile.create(target, true)) {
            Files.writeString(file.temporary(), "new");
            file.commit();
        }
        assertThat(target).hasContent("new");
        assertThat(folder.toFile().list()).containsExactly("a");
    }

    @Test
    void aFileThatAppearsMeanwhileIsNotReplaced() throws IOException {
        Path target = folder.resolve("a");
        try (OutputFile file = OutputFile.create(target, false)) {
            Files.writeString(target, "theirs");
            assertThatThrownBy(file::commit).hasMessageContaining("already exists");
        }
        assertThat(target).hasContent("theirs");
    }
}
