/** Files of named arrays: NetCDF, HDF4 and HDF5. It knows nothing of where on earth they lie. */
@NullMarked
package org.shaplm.io.array;

import org.jspecify.annotations.NullMarked;
