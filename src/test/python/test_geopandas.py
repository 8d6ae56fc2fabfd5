"""GeoDataFrames in, and polygons out."""

import sys

import geopandas
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from samples import COLUMNS
from shapely.geometry import box

from shaplm import ShaplmRegressor

SQUARE = box(390e3, 4890e3, 610e3, 5110e3)
# It has no code, so the points go to Java with its whole definition.
ALBERS = "+proj=aea +lat_1=43 +lat_2=47 +lon_0=15 +datum=WGS84"


@pytest.fixture
def points(frame):
    places = geopandas.points_from_xy(frame.x, frame.y, crs=32633)
    return geopandas.GeoDataFrame(frame[["lst", "dem"]], geometry=places)


def test_points_are_their_coordinates(model, points, frame):
    fitted = ShaplmRegressor().fit(points.rename_geometry("place"), frame.tmax)
    assert fitted.estimates_.equals(model.estimates_)
    assert fitted.clusters_.crs == "EPSG:32633"
    assert model.clusters_.crs is None
    for system in (4326, 3035, ALBERS):
        assert_allclose(fitted.predict(points.to_crs(system)), model.predict(frame), atol=1e-4)
    assert_array_equal(fitted.predict(frame), model.predict(frame))


def test_each_site_lies_in_its_clusters_polygon(points, frame):
    degrees = points.to_crs(4326)
    outline = geopandas.GeoSeries([SQUARE], crs=32633).to_crs(ALBERS)
    fitted = ShaplmRegressor(boundary=outline).fit(degrees, frame.tmax)
    clusters = fitted.clusters_.query("covariate == 'lst'").set_index("cluster")
    assert len(clusters) == 2
    for place, cluster in zip(degrees.geometry, fitted.estimates_.cluster_lst):
        assert clusters.geometry[cluster].contains(place)
    assert clusters.to_crs(32633).geometry.area.sum() == pytest.approx(SQUARE.area, rel=0.01)
    assert_array_equal(fitted.estimates_.lon, degrees.geometry.x)


def test_a_bare_polygon_or_a_file_is_an_outline(frame, tmp_path):
    geopandas.GeoSeries([SQUARE], crs=32633).to_file(tmp_path / "outline.gpkg")
    for outline in (SQUARE, tmp_path / "outline.gpkg"):
        fitted = ShaplmRegressor(coords=("x", "y"), covariates="dem", crs=32633, boundary=outline)
        clusters = fitted.set_params(global_covariates="dem").fit(frame, frame.tmax).clusters_
        assert clusters.geometry[0].symmetric_difference(SQUARE).area < 1e-6 * SQUARE.area


def test_columns_that_repeat_the_points_have_their_system(model, points, frame):
    both = points.assign(x=frame.x, y=frame.y)
    fitted = ShaplmRegressor(coords=("x", "y")).fit(both, frame.tmax)
    assert_allclose(fitted.predict(points.to_crs(4326)), model.predict(frame), atol=1e-4)


def test_degrees_do_not_pass_for_a_planar_models_coordinates(model, points):
    with pytest.raises(ValueError, match="X is in degrees.*with crs="):
        model.predict(points.to_crs(4326))


def test_areas_are_refused(points, frame):
    with pytest.raises(ValueError, match=r"X.loc\['s\d+'\].*boundary="):
        ShaplmRegressor().fit(points.set_geometry(points.buffer(10)), frame.tmax)


def test_without_geopandas_polygons_are_geojson(frame, monkeypatch):
    monkeypatch.setitem(sys.modules, "geopandas", None)
    fitted = ShaplmRegressor(coords=("x", "y")).fit(frame[COLUMNS], frame.tmax)
    assert {shape["type"] for shape in fitted.clusters_.geometry} == {"MultiPolygon"}
