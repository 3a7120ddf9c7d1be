package org.mrtf.compressor.dataset;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mrtf.api.dataset.Dataset;
import org.mrtf.api.dataset.DatasetVariable;
import org.mrtf.compressor.job.FileOverview;
import org.mrtf.compressor.job.TargetMessages;

/**
 * What the file of a dataset holds.
 *
 * @param members by path; an empty variable has none
 * @param exactReasons by path, for the variables that a rule keeps exact
 */
public record DatasetContents(
        Dataset description,
        boolean hasCatalogue,
        long bytes,
        Map<String, FileOverview> members,
        Map<String, String> exactReasons,
        List<String> warnings) {
    public static DatasetContents of(
            Dataset dataset,
            boolean hasCatalogue,
            long bytes,
            Map<String, FileOverview> members,
            List<String> warnings) {
        ExactVariables exact = new ExactVariables(dataset);
        Map<String, String> reasons = new HashMap<>();
        for (DatasetVariable variable : dataset.variables()) {
            FileOverview member = members.get(variable.path());
            if (member != null
                    && member.header()
                            .target()
                            .flatMap(TargetMessages::target)
                            .filter(DatasetJob.LOSSLESS::equals)
                            .isPresent()) {
                exact.reason(variable)
                        .filter(reason ->
                                dataset.primary().filter(variable::equals).isEmpty())
                        .ifPresent(reason -> reasons.put(variable.path(), reason));
            }
        }
        return new DatasetContents(dataset, hasCatalogue, bytes, members, reasons, warnings);
    }
}
