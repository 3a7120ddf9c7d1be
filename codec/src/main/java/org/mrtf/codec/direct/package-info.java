/** Direct tiles, which hold the source's own values, exactly or within a bound, in place of a tensor. */
package org.mrtf.codec.direct;
