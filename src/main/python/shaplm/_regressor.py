"""The estimator."""

from __future__ import annotations

import inspect
import os
import shutil
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Mapping, Sequence, overload

import joblib
import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, RegressorMixin
from sklearn.utils.validation import check_is_fitted

from . import _frames, _inputs, _results
from ._command import run, workspace
from ._display import Report, Text
from ._options import listed, option
from ._wording import Wording

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Column = str | int
Columns = Column | Sequence[Column]
Floats = NDArray[np.float64]

_MODEL_FILE = ".json.gz"


class ShaplmRegressor(RegressorMixin, BaseEstimator):
    """Fits y = g(s) + x'beta(s) + noise, where each slope is constant, drifts, jumps, or both.

    Parameters are named as the options of `shaplm fit`, and None leaves an option at its default.
    A column is given by its name, or by its position in an array.

    Parameters
    ----------
    coords, lonlat : two columns
        Planar coordinates, or degrees. A GeoDataFrame of points needs neither.
    covariates : columns, or terms such as "log(x)" and "x:z"
        Default: every column of X that plays no other part.
    response : str
        Names y, or a column of X in its place. "log(y)", "log1p(y)" and "sqrt(y)" fit that
        function, and predict on the scale of y.
    id, group, weights : column
        Each row's station; the column whose values, such as dates, are fitted one by one; and
        relative weights.
    boundary : path, GeoDataFrame, GeoSeries or Shapely polygon
        The domain. Default: a hull of the sites.
    crs : such as 32633 or "EPSG:32633"
        The system of `coords`. A GeoDataFrame's points are reprojected to it.
    categorical, varying : columns
        Numbers that are codes for classes, and classes whose effects may drift and jump. Text,
        booleans and pandas' categories are classes by themselves.
    reference : {column: class}
        The class that the others are compared with.
    fill : columns
        Covariates that may be missing, as under cloud. Rows without them are still fitted and
        predicted.
    missing : values, or {column: values}
        Codes that mean no value, such as -9999.
    method : "shaplm", "psccm", "graph-lasso" or "gwr"
    preset : "auto", "refined" or "paper"
    global_covariates, smooth_covariates, clustered_covariates : columns or terms
        Slopes that are the same everywhere, that never jump, and that never drift.
    pool : bool
        Fit the groups together, as days of one network. Needs `group` and `id`.
    pool_by : "month", "season" or a column
        Pool within these periods, in place of finding them.
    test : bool
        Test whether each slope varies and jumps, allowing for the search, in `splits` splits.
    cv : int
        Also score so many held-out folds, dealt by "site" or "row" as `cv_by` says.
    trees, seed, center, barrier, criterion, trial_criterion, rho, degree, smoothness, triangles,
    mesh_edge, kernel, bandwidth, lam
        The estimator's settings; `lam` is --lambda. None of them is needed.
    predictor : "blended" or "clustered"
        The first predicts best, and the second reproduces the fitted values.
    units : {column: unit}
        For the legends of maps.
    reports : bool
        False saves the time of the report, the maps and the clusters' polygons.
    options : {flag: value}
        Any other option of `shaplm fit`, as in {"date-order": "dmy"}.
    n_jobs : int
        Threads; -1 for all cores. The numbers do not depend on it.
    verbose : bool
        Print the fit's progress.
    """

    def __init__(
        self,
        *,
        coords: Sequence[Column] | None = None,
        lonlat: Sequence[Column] | None = None,
        covariates: Columns | None = None,
        response: Column | None = None,
        id: Column | None = None,
        group: Column | None = None,
        weights: Column | None = None,
        boundary: Any = None,
        crs: Any = None,
        categorical: Columns | None = None,
        reference: Mapping[Any, object] | None = None,
        varying: Columns | None = None,
        fill: Columns | None = None,
        missing: object = None,
        method: str = "shaplm",
        preset: str = "auto",
        global_covariates: Columns | None = None,
        smooth_covariates: Columns | None = None,
        clustered_covariates: Columns | None = None,
        pool: bool = False,
        pool_by: str | None = None,
        test: bool = False,
        splits: int | None = None,
        cv: int | None = None,
        cv_by: str | None = None,
        trees: int | None = None,
        seed: int | None = None,
        center: bool = False,
        barrier: bool | None = None,
        criterion: str | None = None,
        trial_criterion: str | None = None,
        lam: float | None = None,
        rho: float | None = None,
        degree: int | None = None,
        smoothness: int | None = None,
        triangles: int | None = None,
        mesh_edge: float | None = None,
        kernel: str | None = None,
        bandwidth: float | None = None,
        predictor: str = "blended",
        units: Mapping[Any, str] | None = None,
        reports: bool = True,
        options: Mapping[str, object] | None = None,
        n_jobs: int | None = -1,
        verbose: bool = False,
    ) -> None:
        self.coords = coords
        self.lonlat = lonlat
        self.covariates = covariates
        self.response = response
        self.id = id
        self.group = group
        self.weights = weights
        self.boundary = boundary
        self.crs = crs
        self.categorical = categorical
        self.reference = reference
        self.varying = varying
        self.fill = fill
        self.missing = missing
        self.method = method
        self.preset = preset
        self.global_covariates = global_covariates
        self.smooth_covariates = smooth_covariates
        self.clustered_covariates = clustered_covariates
        self.pool = pool
        self.pool_by = pool_by
        self.test = test
        self.splits = splits
        self.cv = cv
        self.cv_by = cv_by
        self.trees = trees
        self.seed = seed
        self.center = center
        self.barrier = barrier
        self.criterion = criterion
        self.trial_criterion = trial_criterion
        self.lam = lam
        self.rho = rho
        self.degree = degree
        self.smoothness = smoothness
        self.triangles = triangles
        self.mesh_edge = mesh_edge
        self.kernel = kernel
        self.bandwidth = bandwidth
        self.predictor = predictor
        self.units = units
        self.reports = reports
        self.options = options
        self.n_jobs = n_jobs
        self.verbose = verbose

    def fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> ShaplmRegressor:
        """Fits a DataFrame, a GeoDataFrame or an array. y is matched to its rows by position.

        A row with a missing value is left out, with a warning, unless `fill` names that column.
        """
        for name in ("_results", "n_features_in_", "feature_names_in_"):
            self.__dict__.pop(name, None)
        table = _frames.Table(X)
        with workspace() as folder:
            arguments = _inputs.fit_arguments(table, y, sample_weight, self._given(), folder)
            wording = Wording(folder, table.index, table.columns)
            threads = joblib.effective_n_jobs(self.n_jobs)
            command = run("fit", arguments, threads, wording=wording, verbose=self.verbose)
            _results.check_summary(folder / "fit", wording)
            results = _results.Results(folder / "fit", wording)
            results.remember(table, command.rows(), folder)
        self._results = results
        self.n_features_in_ = len(table.names)
        if table.named and all(isinstance(label, str) for label in table.labels):
            self.feature_names_in_ = np.array(table.names, dtype=object)
        return self

    @overload
    def predict(self, X: Any, return_std: Literal[False] = False) -> Floats: ...

    @overload
    def predict(self, X: Any, return_std: Literal[True]) -> tuple[Floats, Floats]: ...

    def predict(self, X: Any, return_std: bool = False) -> Floats | tuple[Floats, Floats]:
        """Predicts each row, and with `return_std` gives the standard error of a new reading.

        A row that cannot be predicted gets NaN and a warning; `predict_frame` says why.
        """
        frame = self.predict_frame(X)
        values = frame["prediction"].to_numpy(dtype=float, copy=True)
        if not return_std:
            return values
        errors = frame["prediction_se"].to_numpy(dtype=float, copy=True)
        if np.isnan(errors).all() and not np.isnan(values).all():
            raise ValueError(
                'This model\'s predictions have no errors. Fit with method="shaplm" and'
                ' preset="auto", the defaults.'
            )
        return values, errors

    def predict_frame(
        self,
        X: Any,
        *,
        coefficients: bool = False,
        group: object = None,
        hold: Mapping[str, object] | None = None,
    ) -> pd.DataFrame:
        """The columns that `shaplm predict` adds, with the index of X.

        `coefficients` adds the local intercept and slopes. `group` has that group's model predict
        every row, and `hold` keeps covariates at one value, as in {"elev": 0}.
        """
        results = self._fitted()
        table = _frames.Table(X)
        if not (table.named and results.named):
            table = table.renamed(results.names)
        use = None if group is None else _frames.label(group)
        asked = {"coefficients": coefficients, "use": use, "set": hold}
        with workspace() as folder:
            results.write(folder / "fit", "models/")
            arguments = _inputs.predict_arguments(
                table, results.model, self._given(), asked, folder
            )
            run("predict", arguments, wording=Wording(folder, table.index, table.columns))
            return _results.predictions(folder / "new" / "predictions", table)

    @property
    def estimates_(self) -> pd.DataFrame:
        """The command line's estimates, with the index of X. A row that was left out is empty."""
        return self._fitted().estimates

    @property
    def clusters_(self) -> pd.DataFrame:
        """Each cluster of each slope, with its polygons. With GeoPandas it is a GeoDataFrame."""
        return self._fitted().clusters

    @property
    def summary_(self) -> pd.DataFrame:
        """A row for each group: its rows, kinds of slope, scores, tests and warnings."""
        return self._fitted().table("summary")

    @property
    def contrasts_(self) -> pd.DataFrame:
        """Under `test`, the differences between neighbouring clusters."""
        return self._fitted().table("contrasts", "test=True")

    @property
    def periods_(self) -> pd.DataFrame:
        """Under `pool`, the periods and their kinds of slope."""
        return self._fitted().table("periods", "pool=True")

    @property
    def period_clusters_(self) -> pd.DataFrame:
        """Under `pool` and `test`, each period's regions with their intervals."""
        return self._fitted().table("period-clusters", "pool=True and test=True")

    @property
    def period_contrasts_(self) -> pd.DataFrame:
        """Under `pool` and `test`, the differences between a period's neighbouring regions."""
        return self._fitted().table("period-contrasts", "pool=True and test=True")

    @property
    def slopes_(self) -> pd.DataFrame:
        """Under `pool`, each cluster's slope by day."""
        return self._fitted().table("slopes", "pool=True")

    @property
    def stations_(self) -> pd.DataFrame:
        """Under `pool`, each station's lasting effect and noise."""
        return self._fitted().table("stations", "pool=True")

    def summary(self) -> str:
        """The fit in a few lines for each group, as the command line prints it."""
        return Text("\n".join(map(Wording(), self._fitted().lines())))

    def report(self, group: object = None, *, height: int = 800) -> Report:
        """A group's interactive report, or else the page of all groups. The height is in pixels."""
        return Report(self._fitted().page(group), height)

    def plot(
        self,
        layers: str | Sequence[str] | None = None,
        *,
        group: object = None,
        ranges: Mapping[str, tuple[float, float]] | None = None,
        columns: int | None = None,
        width: int = 1800,
        ax: Any = None,
        path: str | os.PathLike[str] | None = None,
    ) -> Figure:
        """Draws a group's maps, as `shaplm map` does, and returns their Matplotlib figure.

        `layers` are such as "beta_elev" and "cluster_elev"; by default the response, intercept,
        slopes and residuals. `ranges` fixes their colour scales, `columns` is the maps in a row,
        and `width` is in pixels. `path` also writes the maps to a .png or .svg file.
        """
        from . import _figure

        results = self._fitted()
        results.page(None)
        spans = {layer: f"{low}:{high}" for layer, (low, high) in (ranges or {}).items()}
        with workspace() as folder:
            results.write(folder / "fit", "report/")
            arguments = [
                *option("fit", folder / "fit"),
                *option("group", None if group is None else _frames.label(group)),
                *option("layers", listed(layers)),
                *option("range", spans),
                *option("columns", columns),
                *option("width", width),
                "--overwrite",
            ]
            for file in [*([] if path is None else [_local(path)]), folder / "maps.png"]:
                run("map", [*arguments, *option("output", file)], wording=Wording(folder))
            return _figure.show(folder / "maps.png", ax)

    def save(self, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
        """Writes the folder that `shaplm fit` would, or for a name in .json.gz the model alone."""
        results, target = self._fitted(), _local(path)
        with workspace() as folder:
            results.write(folder / "fit")
            if not target.name.endswith(_MODEL_FILE):
                run("copy", str(folder / "fit"), str(target), overwrite, wording=Wording(folder))
                return
            first, *others = (folder / "fit" / "models").iterdir()
            if others:
                raise ValueError("A model file holds one group. Give save the name of a folder.")
            if target.exists() and not overwrite:
                raise ValueError(f"{target} is there already. Add overwrite=True to replace it.")
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(shutil.copyfile(first, target.with_name(f".{folder.name}")), target)

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> ShaplmRegressor:
        """Opens what `save` or `shaplm fit` wrote: the folder, or one model file in it.

        Of the parameters, it sets the columns, the method, the preset and the seed.
        """
        with workspace() as folder:
            run("copy", str(_local(path)), str(folder / "fit"), False, wording=Wording(folder))
            results = _results.Results(folder / "fit", Wording(folder))
        model = results.model
        roles = ("id", "group", "weights", "fill")
        parameters: dict[str, Any] = {role: model[role] or None for role in roles}
        parameters["lonlat" if model["geographic"] else "coords"] = (model["x"], model["y"])
        loaded = cls(
            covariates=model["terms"],
            response=model["response"],
            method=model["options"]["method"],
            preset=model["options"]["preset"],
            seed=int(model["options"]["seed"]),
            **parameters,
        )
        loaded._results = results
        return loaded

    def _fitted(self) -> _results.Results:
        check_is_fitted(self)
        return self._results

    def _given(self) -> dict[str, Any]:
        """The parameters that differ from their defaults, so that no other draws a warning."""
        given = {}
        for name, parameter in inspect.signature(ShaplmRegressor).parameters.items():
            value, default = getattr(self, name), parameter.default
            if value is not None and not (type(value) is type(default) and value == default):
                given[name] = value
        return given

    def _has_report(self) -> bool:
        return self.__sklearn_is_fitted__() and "report/index.html" in self._results.files

    def _repr_mimebundle_(self, **kwargs: Any) -> Any:
        if self._has_report():
            return {"text/plain": repr(self), "text/html": self.report()._repr_html_()}
        return super()._repr_mimebundle_(**kwargs)

    @property
    def _repr_html_(self) -> Any:
        return self.report()._repr_html_ if self._has_report() else super()._repr_html_

    def __sklearn_is_fitted__(self) -> bool:
        return "_results" in vars(self)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = tags.input_tags.string = tags.input_tags.categorical = True
        return tags

    def _more_tags(self) -> dict[str, bool]:
        """The tags as scikit-learn read them before 1.6."""
        return {"allow_nan": True}


def _local(path: str | os.PathLike[str]) -> Path:
    if "://" in str(path):
        raise ValueError(f"{path} is not a local path. Copy the folder to or from the local disk.")
    return Path(path).expanduser().resolve()
