/** Builds a domain from the sites or from an outline. */
@NullMarked
package org.shaplm.geometry.domain;

import org.jspecify.annotations.NullMarked;
