"""Writes NetCDF and HDF files shaped like real products, and what other programs read from them.

Usage: write_rasters.py FOLDER. FOLDER/expected.csv gets the value at some places and times of each
file, as netCDF4, h5py or GDAL give it; PROJ turns the places into longitude and latitude.
"""

import csv
import ctypes
import sys
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import xarray
from osgeo import gdal, osr

gdal.UseExceptions()
FOLDER = Path(sys.argv[1])
RANDOM = np.random.default_rng(14)
EXPECTED = []
DEGREES = "EPSG:4326"
MODIS = "+proj=sinu +R=6371007.181"
DAYMET = "+proj=lcc +lat_1=25 +lat_2=60 +lat_0=42.5 +lon_0=-100 +datum=WGS84"
TILE = (-7783653.638366, 4447802.079066, -6671703.118599, 3335851.5593)


def system(name):
    reference = osr.SpatialReference()
    reference.SetFromUserInput(name)
    reference.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return reference


def expect(file, layer, time, plane, x, y, crs=DEGREES):
    """Notes the corner pixels and some others of a plane whose centres are x and y."""
    to_degrees = osr.CoordinateTransformation(system(crs), system(DEGREES))
    values = np.ma.filled(np.ma.asarray(plane, float), np.nan)
    rows = [0, 0, len(y) - 1, len(y) - 1, *RANDOM.integers(len(y), size=40)]
    columns = [0, len(x) - 1, 0, len(x) - 1, *RANDOM.integers(len(x), size=40)]
    for row, column in zip(rows, columns):
        east = x[column] + RANDOM.uniform(-0.45, 0.45) * (x[2] - x[1])
        north = y[row] + RANDOM.uniform(-0.45, 0.45) * (y[2] - y[1])
        lon, lat, _ = to_degrees.TransformPoint(float(east), float(north))
        if abs(lat) <= 90:
            value = values[row, column]
            EXPECTED.append([file, layer, time, (lon + 180) % 360 - 180, lat,
                             "NaN" if np.isnan(value) else value])


def field(*shape, low=260, high=310):
    return np.ma.array(RANDOM.uniform(low, high, shape), mask=RANDOM.random(shape) < 0.1)


def axis(file, name, values, kind="f8", unlimited=False, **attributes):
    file.createDimension(name, None if unlimited else len(values))
    variable = file.createVariable(name, kind, (name,))
    variable.setncatts(attributes)
    variable[:] = values


def array(file, name, kind, dimensions, values, attributes=None, **storage):
    variable = file.createVariable(name, kind, dimensions, **storage)
    variable.setncatts(attributes or {})
    if values is not None:
        variable[...] = values
    return variable


def expect_cube(name, layer, time, x, y, spelling, crs=DEGREES, metres=1, planes=None):
    with netCDF4.Dataset(FOLDER / name) as file:
        clock = file[time]
        dates = netCDF4.num2date(clock[:], clock.units, getattr(clock, "calendar", "standard"))
        for step, date in enumerate(dates):
            if date.month != 2 or date.day < 29:
                plane = planes(file, step) if planes else np.ma.squeeze(file[layer][step])
                expect(name, layer, date.strftime(spelling), plane,
                       metres * file[x][:], metres * file[y][:], crs)


def era5():
    with netCDF4.Dataset(FOLDER / "era5-old.nc", "w", format="NETCDF3_64BIT_OFFSET") as file:
        axis(file, "longitude", np.arange(0, 360, 2.4), "f4", units="degrees_east")
        axis(file, "latitude", np.linspace(90, -90, 301), "f4", units="degrees_north")
        axis(file, "time", 1055544 + 6 * np.arange(6), "i4", True,
             units="hours since 1900-01-01 00:00:00.0", calendar="gregorian")
        for name in ("t2m", "skt"):
            array(file, name, "i2", ("time", "latitude", "longitude"), field(6, 301, 150),
                  {"scale_factor": 0.00183972871234, "add_offset": 271.2938471, "units": "K",
                   "missing_value": np.int16(-32767)}, fill_value=-32767)
    expect_cube("era5-old.nc", "skt", "time", "longitude", "latitude", "%Y-%m-%dT%H:%M")

    with netCDF4.Dataset(FOLDER / "era5-recent.nc", "w", format="NETCDF3_64BIT_OFFSET") as file:
        axis(file, "longitude", np.arange(12), "f4", units="degrees_east")
        axis(file, "latitude", np.arange(9), "f4", units="degrees_north")
        axis(file, "expver", [1, 5], "i4")
        axis(file, "time", np.arange(4), "i4", units="hours since 2023-01-01")
        values = field(4, 2, 9, 12)
        values[2:, 0] = values[:2, 1] = np.ma.masked
        array(file, "t2m", "i2", ("time", "expver", "latitude", "longitude"), values,
              {"scale_factor": 0.002, "add_offset": 280.0}, fill_value=-32767)
    expect_cube("era5-recent.nc", "t2m", "time", "longitude", "latitude", "%Y-%m-%dT%H:%M",
                planes=lambda file, step: file["t2m"][step, step // 2])

    with netCDF4.Dataset(FOLDER / "era5-new.nc", "w") as file:
        array(file, "number", "i8", (), 0)
        axis(file, "valid_time", 1590969600 + 3600 * np.arange(7), "i8", standard_name="time",
             units="seconds since 1970-01-01", calendar="proleptic_gregorian")
        axis(file, "pressure_level", [850], units="hPa")
        axis(file, "latitude", np.arange(48, 42, -0.25), units="degrees_north")
        axis(file, "longitude", np.arange(12, 20, 0.25), units="degrees_east")
        array(file, "expver", str, ("valid_time",), np.array(7 * ["0001"], object))
        array(file, "t", "f4", ("valid_time", "pressure_level", "latitude", "longitude"),
              field(7, 1, 24, 32),
              {"coordinates": "number expver", **{f"GRIB_{k}": k for k in range(30)}},
              fill_value=np.nan, zlib=True, chunksizes=(4, 1, 13, 17))
    expect_cube("era5-new.nc", "t", "valid_time", "longitude", "latitude", "%Y-%m-%dT%H:%M")


def daymet(name, unit, metres, kind):
    with netCDF4.Dataset(FOLDER / name, "w", format=kind) as file:
        axis(file, "x", (-560750 + 1000 * np.arange(45)) / metres, "f4", units=unit,
             standard_name="projection_x_coordinate")
        axis(file, "y", (984000 - 1000 * np.arange(37)) / metres, "f4", units=unit,
             standard_name="projection_y_coordinate")
        days = 25719 + np.arange(3)
        axis(file, "time", days + 0.5, "f4", True, units="days since 1950-01-01 00:00:00",
             calendar="standard", bounds="time_bnds")
        file.createDimension("nv", 2)
        array(file, "time_bnds", "f4", ("time", "nv"), np.c_[days, days + 1])
        array(file, "yearday", "i2", ("time",), [153, 154, 155])
        array(file, "lat", "f4", ("y", "x"), field(37, 45), {"units": "degrees_north"})
        array(file, "lon", "f4", ("y", "x"), field(37, 45), {"units": "degrees_east"})
        array(file, "lambert_conformal_conic", "i2", (), None, {
            "grid_mapping_name": "lambert_conformal_conic", "standard_parallel": [25.0, 60.0],
            "longitude_of_central_meridian": -100.0, "latitude_of_projection_origin": 42.5,
            "false_easting": 0.0, "false_northing": 0.0, "semi_major_axis": 6378137.0,
            "inverse_flattening": 298.257223563})
        array(file, "tmax", "f4", ("time", "y", "x"), field(3, 37, 45, low=-5, high=30),
              {"grid_mapping": "lambert_conformal_conic", "coordinates": "lat lon"},
              fill_value=-9999, zlib=True, chunksizes=(1, 16, 16))
    expect_cube(name, "tmax", "time", "x", "y", "%Y-%m-%d", DAYMET, metres)


def gridmet(name, kind, stored, **storage):
    with netCDF4.Dataset(FOLDER / name, "w", format=kind) as file:
        axis(file, "lon", -124.7666666 + np.arange(50) / 24, units="degrees_east")
        axis(file, "lat", 49.4 - np.arange(33) / 24, units="degrees_north")
        axis(file, "day", 43981 + np.arange(9), units="days since 1900-01-01 00:00:00",
             calendar="gregorian")
        axis(file, "crs", [3], "i2", grid_mapping_name="latitude_longitude",
             semi_major_axis=6378137.0, inverse_flattening=298.257223563)
        variable = array(
            file, "air_temperature", stored, ("day", "lat", "lon"), None,
            {"scale_factor": 0.002, "add_offset": 200.0, "_Unsigned": "true", "units": "K",
             "grid_mapping": "crs", "coordinates": "lon lat"}, fill_value=32767, **storage)
        variable.set_auto_maskandscale(False)
        variable[:] = field(9, 33, 50, low=2e4, high=6e4).filled(32767).astype("u2").view(stored)
    expect_cube(name, "air_temperature", "day", "lon", "lat", "%Y-%m-%d")


def models():
    gaussian = np.degrees(np.arcsin(np.polynomial.legendre.leggauss(64)[0]))
    with netCDF4.Dataset(FOLDER / "noleap.nc", "w", format="NETCDF3_64BIT_DATA") as file:
        ends = 170 * 365 + np.array([0, 31, 59, 90, 120])
        axis(file, "time", ends[1:], "f8", True, units="days since 1850-01-01", calendar="noleap",
             bounds="time_bnds")
        file.createDimension("bnds", 2)
        array(file, "time_bnds", "f8", ("time", "bnds"), np.c_[ends[:-1], ends[1:]])
        axis(file, "plev", [85000, 50000], units="Pa")
        axis(file, "lat", gaussian, units="degrees_north")
        axis(file, "lon", np.r_[np.arange(335, 360, 5), np.arange(0, 30, 5)], units="degrees_east")
        values = field(4, 2, 64, 11)
        array(file, "ta", "f8", ("time", "plev", "lat", "lon"), values)
    for month in range(4):
        expect("noleap.nc", "ta:50000", f"2020-0{month + 1}", values[month, 1],
               np.arange(-25, 30, 5), np.linspace(gaussian[0], gaussian[-1], 64))

    for name, first, units, calendar, kind, storage in (
            ("days-360.nc", 56, "days since 2021-01-01 12:00", "360_day", "NETCDF4",
             {"chunksizes": (7, 5, 4), "endian": "big"}),
            ("ncep.nc", 737578, "days since 1-1-1 00:00:0.0", "standard", "NETCDF3_CLASSIC", {})):
        with netCDF4.Dataset(FOLDER / name, "w", format=kind) as file:
            axis(file, "lon", np.arange(30, 10, -1), units="degrees_east")
            axis(file, "lat", np.arange(40, 52), units="degrees_north")
            axis(file, "time", first + np.arange(6), units=units, calendar=calendar)
            array(file, "air", ">f4" if storage else "f4", ("lon", "lat", "time"),
                  field(20, 12, 6), {"valid_range": np.float32([270, 400])}, **storage)
        expect_cube(name, "air", "time", "lon", "lat", "%Y-%m-%d",
                    planes=lambda file, step: file["air"][:, :, step].T)

    with netCDF4.Dataset(FOLDER / "unfinished.nc", "w") as file:
        group = file.createGroup("Grid")
        axis(file, "time", [0, 1, 2], units="days since 2020-06-01")
        axis(group, "lat", np.arange(20), units="degrees_north")
        axis(group, "lon", np.arange(30), units="degrees_east")
        array(group, "rain", "i4", ("time", "lat", "lon"), None, zlib=True,
              chunksizes=(1, 8, 8))[1, 3:14] = RANDOM.integers(99, size=(11, 30))
    with netCDF4.Dataset(FOLDER / "unfinished.nc") as file:
        for day in range(3):
            expect("unfinished.nc", "rain", f"2020-06-0{day + 1}", file["Grid/rain"][day],
                   np.arange(30), np.arange(20))


def expect_gdal(name, layer, time, opened, crs=None):
    left, width, _, top, _, height = opened.GetGeoTransform()
    band = opened.GetRasterBand(1)
    plane = np.ma.masked_equal(band.ReadAsArray(), band.GetNoDataValue())
    expect(name, layer, time, plane * (band.GetScale() or 1) + (band.GetOffset() or 0),
           left + width * (np.arange(opened.RasterXSize) + 0.5),
           top + height * (np.arange(opened.RasterYSize) + 0.5), crs or opened.GetProjection())


def projections():
    """Each as GDAL writes it, and again with nothing but the parameters of CF."""
    for index, (crs, lon, lat) in enumerate((
            (DEGREES, 15, 45), ("EPSG:32733", 14, -20), ("EPSG:5070", -90, 40),
            ("EPSG:3035", 15, 45), ("EPSG:3413", -40, 70), ("EPSG:3031", 100, -75),
            ("EPSG:3395", 15, 45), ("EPSG:6933", 15, 45), ("EPSG:2263", -74, 41),
            ("EPSG:32661", 20, 85), ("EPSG:27700", -2, 53), (MODIS, -80, 35),
            ("+proj=lcc +lat_1=45 +lat_0=45 +lon_0=10 +k_0=0.99 +x_0=1000 +R=6371229", 15, 47),
            ("+proj=lcc +lat_1=25 +lat_2=25 +lat_0=25 +lon_0=-95 +R=6371229", -90, 40),
            ("+proj=aeqd +lat_0=53 +lon_0=24 +x_0=5837287 +y_0=2121415 +datum=WGS84", 20, 50))):
        x, y, _ = osr.CoordinateTransformation(system(DEGREES), system(crs)).TransformPoint(
            float(lon), float(lat))
        pixel = 0.1 if crs == DEGREES else 2000
        source = gdal.GetDriverByName("MEM").Create("", 21, 14, 1, gdal.GDT_Float32)
        source.SetSpatialRef(system(crs))
        source.SetGeoTransform((x, pixel, 0, y, 0, -pixel))
        source.GetRasterBand(1).SetNoDataValue(-1)
        source.GetRasterBand(1).WriteArray(field(14, 21).filled(-1))
        for bare in (False, True):
            name = f"gdal-{chr(97 + index)}{'-bare' if bare else ''}.nc"
            gdal.Translate(str(FOLDER / name), source, format="netCDF",
                           creationOptions=["FORMAT=NC" if bare else "FORMAT=NC4"])
            if bare:
                with netCDF4.Dataset(FOLDER / name, "a") as file:
                    mapping = file[file["Band1"].grid_mapping]
                    if crs == "EPSG:27700":
                        mapping.towgs84 = [446.448, -125.157, 542.06, 0.15, 0.247, 0.842, -20.489]
                    for text in {"spatial_ref", "crs_wkt"} & set(mapping.ncattrs()):
                        mapping.delncattr(text)
            expect_gdal(name, "Band1", "", source)


def terra():
    """R's terra states a system as well-known text alone, and calls any length a meter."""
    for index, (crs, x, y, pixel) in enumerate((
            (MODIS, -7e6, 4e6, 926), (DAYMET, 1e5, -2e5, 1000), (DAYMET + " +units=km", 90, -70, 1),
            ("EPSG:2263", 9.9e5, 2e5, 300),
            ("+proj=tmerc +lon_0=16.5 +k=0.9999 +x_0=5e5 +ellps=GRS80 +units=ft", 2e6, 16e6, 900))):
        name = f"terra-{chr(97 + index)}.nc"
        with netCDF4.Dataset(FOLDER / name, "w", format="NETCDF3_CLASSIC") as file:
            axis(file, "easting", x + pixel * np.arange(12), units="meter")
            axis(file, "northing", y - pixel * np.arange(9), units="meter")
            axis(file, "time", [18414, 18415], units="days since 1970-1-1")
            array(file, "crs", "i4", (), None,
                  {"crs_wkt": system(crs).ExportToWkt(["FORMAT=WKT2_2019"])})
            array(file, "v", "f4", ("time", "northing", "easting"), field(2, 9, 12),
                  {"grid_mapping": "crs"}, fill_value=-1.175494e38)
        expect_cube(name, "v", "time", "easting", "northing", "%Y-%m-%d", crs)


def through_xarray():
    """Masking unpacks the values, and keeps the valid range of the packed ones."""
    with netCDF4.Dataset(FOLDER / "packed.nc", "w") as file:
        axis(file, "time", [7457], units="days since 2000-01-01")
        axis(file, "lat", np.arange(9), units="degrees_north")
        axis(file, "lon", np.arange(12), units="degrees_east")
        array(file, "angle", "u1", ("time", "lat", "lon"), field(1, 9, 12, low=-60, high=60),
              {"add_offset": -65.0, "valid_range": np.uint8([0, 130]), "units": "deg"},
              fill_value=255)
    with xarray.open_dataset(FOLDER / "packed.nc") as cube:
        masked = cube.where(cube.angle < 50)
        masked.to_netcdf(FOLDER / "masked.nc")
        expect("masked.nc", "angle", "2020-06-01", np.ma.masked_invalid(masked.angle.values[0]),
               np.arange(12), np.arange(9))
    with netCDF4.Dataset(FOLDER / "issued.nc", "w") as file:
        axis(file, "time", [0], units="days since 2020-06-02",
             standard_name="forecast_reference_time")
        axis(file, "lat", np.arange(9), units="degrees_north")
        axis(file, "lon", np.arange(12), units="degrees_east")
        array(file, "t2m", "f4", ("time", "lat", "lon"), 280, {"units": "K"})


def composites():
    """Granules that state their period, and a scale of 10,000."""
    for name, first, last in (
            ("VNP13A2.A2020361", "2020-12-26", "2020-12-31"),
            ("VNP13A2.A2021001", "2021-01-01", "2021-01-16"),
            ("VNP13A2.A2021017", "2021-01-17", "2021-02-01"),
            ("VNP13A3.A2021032", "2021-02-01", "2021-02-28"),
            ("VNP13A3.A2021060", "2021-03-01", "2021-03-31"),
            ("VNP43MA4.A2021009", "2021-01-01", "2021-01-16"),
            ("VNP09GA.A2021001", "2021-01-01", "2021-01-02")):
        viirs(name + ".h5", "earliest")
        del EXPECTED[-44:]
        with h5py.File(FOLDER / (name + ".h5"), "a") as file:
            file.attrs.update({"ShortName": name.split(".")[0], "RangeBeginningDate": first,
                               "RangeEndingDate": last})
            file["HDFEOS/GRIDS/VIIRS_Grid/Data Fields/LST_1KM"].attrs["scale_factor"] = 10000.0


def counts(*shape):
    return field(*shape, low=13000, high=16000).filled(0).astype("u2")


def modis(name, coder, tile=None, geographic=False):
    """Through NASA's own library. Returns the file's name as GDAL opens a layer of it."""
    eos = ctypes.CDLL("libhdfeos.so.0")

    def pointer(values, kind=None):
        return np.ascontiguousarray(values, kind).ctypes.data_as(ctypes.c_void_p)

    corners = (-10030e3, 50e6, 20e6, 35015e3) if geographic else TILE
    file = eos.GDopen(str(FOLDER / name).encode(), 4)
    grid = eos.GDcreate(file, b"Grid", 60, 50, pointer(corners[:2]), pointer(corners[2:]))
    eos.GDdefproj(grid, 0 if geographic else 16, 0, -1, pointer([6371007.181] + 12 * [0]))
    eos.GDdefcomp(grid, coder, pointer([6, 0, 0, 0, 0], "i4"))
    if tile:
        eos.GDdeftile(grid, 1, 2, pointer(tile, "i4"))
    quality = RANDOM.choice([0, 0, 17, 65, 129, 193], (50, 60)).astype("u1")
    layers = ((b"LST_Day_1km", 23, counts(50, 60)), (b"QC_Day", 21, quality))
    for layer, kind, _ in layers:
        assert eos.GDdeffield(grid, layer, b"YDim,XDim", kind, 0) == 0
    for layer, _, values in layers:
        assert eos.GDwritefield(grid, layer, None, None, None, pointer(values)) == 0
    eos.GDdetach(grid)
    eos.GDclose(file)
    return f'HDF4_EOS:EOS_GRID:"{FOLDER / name}":Grid:'


def granules():
    for name, coder, tile in (
            ("MOD11A1.A2020153.h11v05.hdf", 4, None), ("MOD11A1.A2020154.h11v05.hdf", 4, (10, 20)),
            ("MYD11A2.A2020153.h11v05.hdf", 1, None), ("MOD11C3.A2020153.hdf", 0, None),
            ("MYD11C1.A2020153.hdf", 0, (5, 60))):
        geographic = "11C" in name
        opened = gdal.Open(modis(name, coder, tile, geographic) + "LST_Day_1km")
        known = gdal.Translate("", opened, options="-of MEM -a_scale 0.02 -a_nodata 0")
        day = "2020-06-02" if "154" in name else "2020-06-01" if "1.A" in name else "2020-06-08"
        expect_gdal(name, "LST_Day_1km", day, known, DEGREES if geographic else MODIS)


def viirs(name, version, **storage):
    values = counts(40, 30)
    with h5py.File(FOLDER / name, "w", libver=version) as file:
        file.attrs["ShortName"] = np.bytes_("VNP21A1D")
        file.attrs["RangeBeginningDate"] = np.bytes_("2020-06-01")
        fields = file.create_group("HDFEOS/GRIDS/VIIRS_Grid/Data Fields")
        fields.create_dataset("LST_1KM", data=values, **storage).attrs.update(
            {"_FillValue": np.uint16([0]), "scale_factor": np.float32([0.02]), "units": "K",
             "valid_range": np.uint16([13500, 65535])})
        fields["QC"] = np.zeros((40, 30), "u2")
        listed = "".join(
            f'OBJECT=DataField_{k}\nDataFieldName="{layer}"\nDimList=("YDim","XDim")\n'
            f"END_OBJECT=DataField_{k}\n" for k, layer in enumerate(fields, 1))
        file["HDFEOS INFORMATION/StructMetadata.0"] = np.array(
            'GROUP=GridStructure\nGROUP=GRID_1\nGridName="VIIRS_Grid"\nXDim=30\nYDim=40\n'
            f"UpperLeftPointMtrs=({TILE[0]},{TILE[1]})\nLowerRightMtrs=({TILE[2]},{TILE[3]})\n"
            "Projection=HE5_GCTP_SNSOID\nProjParams=(6371007.181000,0,0,0,0,0,0,0,0,0,0,0,0)\n"
            f"SphereCode=-1\nGridOrigin=HE5_HDFE_GD_UL\nGROUP=DataField\n{listed}"
            "END_GROUP=DataField\nEND_GROUP=GRID_1\nEND_GROUP=GridStructure\nEND\n", "S32000")
    expect(name, "LST_1KM", "2020-06-01", np.ma.masked_less(values, 13500) * 0.02,
           np.linspace(TILE[0], TILE[2], 61)[1::2], np.linspace(TILE[1], TILE[3], 81)[1::2], MODIS)


def plain_hdf5(name, version="latest", **storage):
    """In the newest layout, the index of chunks depends on which dimensions may grow."""
    values = field(6, 20, 30).filled(np.nan)
    values[3] = np.nan
    with h5py.File(FOLDER / name, "w", libver=version) as file:
        file["lon"], file["lat"], file["time"] = np.arange(30.0), np.arange(20.0), np.arange(6)
        file["time"].attrs["units"] = "days since 2020-06-01"
        cube = file.create_dataset("v", values.shape, "f8", **{"chunks": (1, 8, 8), **storage})
        for day in (0, 1, 2, 4, 5):
            cube[day] = values[day]
    for day in range(6):
        expect(name, "v", f"2020-06-0{day + 1}", values[day], np.arange(30), np.arange(20))


def refused():
    for name, lat, chunks in (("uneven.nc", [0, 1, 3, 8], None),
                              ("huge-chunk.nc", np.linspace(0, 80, 9000), (9000, 9000))):
        with netCDF4.Dataset(FOLDER / name, "w") as file:
            axis(file, "lat", lat, units="degrees_north")
            axis(file, "lon", np.linspace(0, 80, len(lat)), units="degrees_east")
            array(file, "v", "f4", ("lat", "lon"), None, chunksizes=chunks)
    with netCDF4.Dataset(FOLDER / "too-wide.nc", "w") as file:
        for name, length in (("lat", 2), ("lon", 1000001)):
            file.createDimension(name, length)
            array(file, name, "f4", (name,), None)
        array(file, "v", "f4", ("lat", "lon"), None)
    for name, mapping in (("rotated.nc", "rotated_latitude_longitude"), ("no-system.nc", None)):
        with netCDF4.Dataset(FOLDER / name, "w") as file:
            axis(file, "y", [5e6, 5.1e6])
            axis(file, "x", [5e5, 6e5])
            array(file, "v", "f4", ("y", "x"), 7)
            if mapping:
                array(file, "pole", "S1", (), None, {"grid_mapping_name": mapping})
    with h5py.File(FOLDER / "swath.h5", "w") as file:
        for name in ("Latitude", "Longitude", "LST"):
            file[name] = np.ones((3, 4))
    viirs("scaled.h5", "earliest", scaleoffset=0)
    del EXPECTED[-44:]


def decade():
    """Ten years of gridMET's grid, 5.9 GB in all, of which only every 400th day is written."""
    for name, kind in (("decade-3.nc", "NETCDF3_64BIT_OFFSET"), ("decade-4.nc", "NETCDF4")):
        with netCDF4.Dataset(FOLDER / name, "w", format=kind) as file:
            file.set_fill_off()
            axis(file, "lon", -125 + np.arange(1386) / 24, units="degrees_east")
            axis(file, "lat", 49 - np.arange(585) / 24, units="degrees_north")
            axis(file, "day", np.arange(3653), units="days since 2011-01-01")
            cube = array(file, "t", "i2", ("day", "lat", "lon"), None,
                         zlib=True, complevel=1, chunksizes=(4, 98, 231))
            for day in range(0, 3653, 400):
                cube[day] = day + 1


def main():
    if sys.argv[2:] == ["decade"]:
        decade()
        return
    era5()
    daymet("daymet.nc", "m", 1, "NETCDF4_CLASSIC")
    daymet("daymet-subset.nc", "km", 1000, "NETCDF3_CLASSIC")
    gridmet("gridmet.nc", "NETCDF4", "u2", zlib=True, fletcher32=True, chunksizes=(4, 14, 23))
    gridmet("gridmet-3.nc", "NETCDF3_CLASSIC", "i2")
    models()
    projections()
    granules()
    viirs("VNP21A1D.A2020153.h11v05.h5", "earliest", compression="gzip", chunks=(16, 30))
    viirs("viirs-latest.h5", "latest", compression="gzip", shuffle=True, chunks=(40, 30))
    plain_hdf5("fixed.h5", compression="gzip")
    plain_hdf5("growing.h5", maxshape=(None, 20, 30), compression="gzip")
    plain_hdf5("growing-east.h5", maxshape=(6, 20, None))
    plain_hdf5("roomy.h5", maxshape=(6, 40, 60))
    plain_hdf5("boundless.h5", maxshape=(None, None, None))
    plain_hdf5("fixed-pages.h5", chunks=(1, 1, 1), maxshape=(6, 90, 30))
    plain_hdf5("growing-far.h5", maxshape=(None, 20, 30), chunks=(1, 1, 1))
    plain_hdf5("growing-pages.h5", maxshape=(None, 2000, 3000), compression="gzip")
    plain_hdf5("deep-tree.h5", "earliest", chunks=(1, 1, 1))
    terra()
    through_xarray()
    composites()
    refused()
    with open(FOLDER / "expected.csv", "w", newline="") as out:
        csv.writer(out).writerows([["file", "layer", "date", "lon", "lat", "value"], *EXPECTED])


main()
