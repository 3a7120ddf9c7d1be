package org.mrtf.compressor.plan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mrtf.api.Part;
import org.mrtf.codec.quantized.Coefficients;
import org.mrtf.codec.transform.AxisTransform;
import org.mrtf.compressor.settings.SearchPolicy;

/** The transforms of the parts met so far in one plan, so that trying other ranks or steps needs no new search. */
final class ChosenTransforms {
    /** A choice holds for steps within this factor of the one it was made at. */
    private static final double REACH = 2;

    private record Choice(List<AxisTransform> transforms, double step) {}

    private final Map<String, Choice> choices = new HashMap<>();
    private final SearchPolicy policy;
    private @Nullable PlannedValues released;

    ChosenTransforms(SearchPolicy policy) {
        this.policy = policy;
    }

    /** A part under the transforms that suit it. */
    Coefficients transform(Part part, List<double[]> weights, double step) {
        List<AxisTransform> chosen = of(part, weights, step);
        PlannedValues released = this.released;
        if (released != null && released.disposable.length > 0 && released.tensor.equals(part.values())) {
            return Coefficients.inPlace(part.shape(), released.disposable, chosen, weights, policy.coding());
        }
        return Coefficients.of(part.values(), chosen, weights, policy.coding());
    }

    /** Lets a part that is these very values be transformed in their own array, since nothing else will read them. */
    void release(PlannedValues values) {
        released = values;
    }

    private List<AxisTransform> of(Part part, List<double[]> weights, double step) {
        if (part.shape().modes() == 0) {
            return List.of();
        }
        Choice known = choices.get(key(part));
        if (known != null && step < REACH * known.step && known.step < REACH * step) {
            return known.transforms;
        }
        List<AxisTransform> found =
                new TransformSearch(part, weights, policy.bounds(part.values().count())).search(step);
        put(part, found, step);
        return found;
    }

    void put(Part part, List<AxisTransform> transforms, double step) {
        choices.put(key(part), new Choice(transforms, step));
    }

    private static String key(Part part) {
        StringBuilder key = new StringBuilder(part.name());
        for (int axis = 0; axis < part.shape().modes(); axis++) {
            int role = part.roles().get(axis);
            key.append(' ')
                    .append(role)
                    .append(':')
                    .append(role == Part.RANK ? 0 : part.shape().size(axis));
        }
        return key.toString();
    }
}
