"""Plots, summaries and the report in a notebook."""

import html.parser

import numpy as np
import pytest
from matplotlib import pyplot
from sklearn.base import clone


class Frames(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))


def test_a_fitted_model_shows_its_report_in_one_frame(model, tmp_path):
    shown = model._repr_mimebundle_()["text/html"]
    [(tag, attributes)] = Frames(shown).tags
    assert (tag, attributes["sandbox"]) == ("iframe", "allow-scripts")
    model.report().save(tmp_path / "report.html")
    assert attributes["srcdoc"] == (tmp_path / "report.html").read_text("utf-8")
    assert "beta_lst" in attributes["srcdoc"]
    assert model._repr_html_() == shown
    assert "iframe" not in clone(model)._repr_html_()


def test_the_summary_prints_as_it_is(model):
    assert repr(model.summary()).startswith("160 rows")
    assert "\n  lst: " in repr(model.summary())


def test_the_figure_is_the_command_lines_picture(model, tmp_path):
    figure = model.plot(["beta_lst", "residual"], width=600, path=tmp_path / "drawn.png")
    figure.savefig(tmp_path / "shown.png")
    drawn, shown = (pyplot.imread(tmp_path / name)[..., :3] for name in ("drawn.png", "shown.png"))
    assert drawn.shape[1] == 600 and drawn.std() > 0.1
    np.testing.assert_allclose(shown, drawn, atol=0.01)


def test_axes_ranges_and_svg(model, tmp_path):
    figure, (left, right) = pyplot.subplots(1, 2)
    assert model.plot("beta_lst", width=300, ax=left, path=tmp_path / "map.svg") is figure
    model.plot("beta_lst", width=300, ax=right, ranges={"beta_lst": (-5, 5)})
    assert (left.images[0].get_array() != right.images[0].get_array()).mean() > 0.1
    assert "Coefficient of lst" in (tmp_path / "map.svg").read_text("utf-8")
    with pytest.raises(ValueError, match="no layer 'slope'. Choose from .*beta_lst"):
        model.plot("slope")
