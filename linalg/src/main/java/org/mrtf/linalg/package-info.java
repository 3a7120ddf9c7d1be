/** Dense matrices, their products and their factorisations, for the authors of base formats. */
@NullMarked
package org.mrtf.linalg;

import org.jspecify.annotations.NullMarked;
