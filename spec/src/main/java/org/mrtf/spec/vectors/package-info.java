/** Lists the test vectors of the specification, which are resources of this package. */
package org.mrtf.spec.vectors;
