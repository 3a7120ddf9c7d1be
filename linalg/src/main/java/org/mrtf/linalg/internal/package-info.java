/** The steps that the built-in base formats have in common. It is not part of the API. */
@NullMarked
package org.mrtf.linalg.internal;

import org.jspecify.annotations.NullMarked;
