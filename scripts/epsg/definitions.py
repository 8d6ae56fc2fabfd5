#!/usr/bin/python3
"""Prints EPSG systems in the spellings that vector files use, as PROJ writes them.

Usage: definitions.py < codes   (one a line)

A line holds, between tabs: the code, and its definition as Esri's WKT, OGC's WKT 1, WKT 2 and
PROJJSON. A spelling that cannot express the system is empty.
"""
import sys

from osgeo import gdal, osr


def spelled(srs: osr.SpatialReference, form: str) -> str:
    try:
        if form == "PROJJSON":
            return str(srs.ExportToPROJJSON(["MULTILINE=NO"]))
        return str(srs.ExportToWkt(["FORMAT=" + form]))
    except RuntimeError:
        return ""


def main() -> None:
    osr.UseExceptions()
    gdal.PushErrorHandler("CPLQuietErrorHandler")
    gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO")
    for code in sys.stdin.read().split():
        srs = osr.SpatialReference()
        srs.ImportFromEPSG(int(code))
        forms = ("WKT1_ESRI", "WKT1", "WKT2_2019", "PROJJSON")
        print(code, *(spelled(srs, form) for form in forms), sep="\t")


main()
