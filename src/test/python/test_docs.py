"""The manual's Python runs as it stands."""

import re

from samples import ROOT


def examples(page):
    return re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.M | re.S)


def test_the_python_page(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for example in examples("docs/python.md"):
        exec(compile(example, "docs/python.md", "exec"), names)
    slopes = names["loaded"].clusters_.query("covariate == 'lst'").coefficient
    assert sorted(slopes.round(1)) == [0.3, 0.8]
    assert names["pooled"].periods_.clusters_lst.tolist() == [2]
    assert min(names["scores"]) > 0.9
