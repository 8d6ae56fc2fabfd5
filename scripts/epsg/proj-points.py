#!/usr/bin/python3
"""Prints where PROJ, by way of GDAL, puts a lattice of WGS 84 points in EPSG systems.

Usage: proj-points.py [SEED COUNT]   (all codes, or a seeded sample of them)

A line holds, between tabs: the code, its name, its PROJ string, the datum shifts that EPSG
lists for it (between semicolons), and lon,lat,x,y for each point (between semicolons).
"""
import math
import os
import random
import sqlite3
import sys

from osgeo import gdal, osr

STEPS = (0.1, 0.3, 0.5, 0.7, 0.9)  # shares of each side of the area of use
NEAR_WGS84 = (4326, 4258, 4269, 4283, 4167, 4674, 4148, 4151)
ARC_SECONDS = 180 * 3600 / math.pi

SHIFTS = """
  select h.method_code, h.tx * t.conv_factor, h.ty * t.conv_factor, h.tz * t.conv_factor,
         h.rx * r.conv_factor, h.ry * r.conv_factor, h.rz * r.conv_factor,
         h.scale_difference * s.conv_factor
  from helmert_transformation h
  join unit_of_measure t on t.auth_name = 'EPSG' and t.code = h.translation_uom_code
  left join unit_of_measure r on r.auth_name = 'EPSG' and r.code = h.rotation_uom_code
  left join unit_of_measure s on s.auth_name = 'EPSG' and s.code = h.scale_difference_uom_code
  where h.auth_name = 'EPSG' and not h.deprecated and h.method_code in (9603, 9606, 9607)
    and h.target_crs_code in (%s)
    and (h.source_crs_code = :base or h.source_crs_code in
      (select target_crs_code from other_transformation
       where source_crs_code = :base and method_code = 9601))
  order by h.code""" % ",".join(map(str, NEAR_WGS84))

CODES = """
  select code, name, geodetic_crs_code from projected_crs where auth_name = 'EPSG'
  union select code, name, code from geodetic_crs
  where auth_name = 'EPSG' and type like 'geographic%'
  union select c.code, c.name, coalesce(p.geodetic_crs_code, c.horiz_crs_code) from compound_crs c
  left join projected_crs p on p.auth_name = 'EPSG' and p.code = c.horiz_crs_code
  where c.auth_name = 'EPSG'"""


def system(code):
    srs = osr.SpatialReference()
    srs.ImportFromEPSG(code)
    srs.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return srs


def shifts(registry, base):
    """As +towgs84 takes them: rotations of the position vector in arc seconds, scale in ppm."""
    for method, *values in registry.execute(SHIFTS, {"base": base}):
        numbers = values[:3]
        if int(method) != 9603:
            sign = -1 if int(method) == 9607 else 1
            numbers += [sign * ARC_SECONDS * angle for angle in values[3:6]] + [1e6 * values[6]]
        yield ",".join("%.9g" % (number + 0.0) for number in numbers)


def points(wgs84, srs):
    area = srs.GetAreaOfUse()
    width = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
    height = area.north_lat_degree - area.south_lat_degree
    places = [
        ((area.west_lon_degree + i * width + 180) % 360 - 180, area.south_lat_degree + j * height)
        for i in STEPS
        for j in STEPS
    ]
    moved = osr.CoordinateTransformation(wgs84, srs).TransformPoints(places)
    for (lon, lat), (x, y, _) in zip(places, moved):
        if math.isfinite(x + y):
            yield "%.12g,%.12g,%.13g,%.13g" % (lon, lat, x, y)


def main():
    osr.UseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
    paths = (os.path.join(folder, "proj.db") for folder in osr.GetPROJSearchPaths())
    registry = sqlite3.connect("file:%s?mode=ro" % next(filter(os.path.exists, paths)), uri=True)
    codes = sorted((int(code), name, int(base)) for code, name, base in registry.execute(CODES))
    codes = [row for row in codes if row[0] < 32767]  # what a GeoTIFF can hold
    if len(sys.argv) == 3:
        codes = random.Random(int(sys.argv[1])).sample(codes, int(sys.argv[2]))
    wgs84 = system(4326)
    known_shifts = {}
    for code, name, base in codes:
        if base not in known_shifts:
            known_shifts[base] = ";".join(shifts(registry, base))
        try:
            srs = system(code)
            definition, lattice = srs.ExportToProj4().strip(), ";".join(points(wgs84, srs))
        except (RuntimeError, TypeError, AttributeError):  # PROJ lacks the method, or the area
            definition, lattice = "", ""
        print(code, name, definition, known_shifts[base], lattice, sep="\t")


main()
