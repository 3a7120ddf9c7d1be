package org.mrtf.io.cores;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mrtf.api.DenseTensor;
import org.mrtf.api.Region;
import org.mrtf.api.TypedArray;
import org.mrtf.io.core.BadFile;
import org.mrtf.io.core.Variable;

/** The variables of a file by name, each read whole. */
public final class NamedArrays {
    private final Map<String, Variable> variables = new LinkedHashMap<>();

    public NamedArrays(List<Variable> listed) {
        listed.forEach(variable -> variables.put(variable.name(), variable));
    }

    Set<String> names() {
        return variables.keySet();
    }

    TypedArray values(String name) throws IOException {
        Variable variable = variables.get(name);
        if (variable == null) {
            throw new BadFile("it lacks the array " + BadFile.quote(name) + "; save that too");
        }
        Variable.Array array = variable.readable();
        if (array.info().isComplex()) {
            throw new BadFile(
                    BadFile.quote(name) + " holds complex values, but cores must be real; compress the dense array");
        }
        return array.loader().load().read(Region.all(array.info().shape()));
    }

    DenseTensor finite(String name) throws IOException {
        TypedArray values = values(name);
        for (int i = 0; i < values.count(); i++) {
            if (!Double.isFinite(values.get(i))) {
                throw new BadFile(BadFile.quote(name) + " holds " + values.get(i) + "; cores must be finite");
            }
        }
        return values.toDense();
    }

    int[] integers(String name) throws IOException {
        double[] values = finite(name).toArray();
        if (Arrays.stream(values).anyMatch(value -> value != (int) value)) {
            throw new BadFile(BadFile.quote(name) + " must hold whole numbers; save it again");
        }
        return Arrays.stream(values).mapToInt(value -> (int) value).toArray();
    }
}
