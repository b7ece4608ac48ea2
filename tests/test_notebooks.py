import runpy
from pathlib import Path

import nbformat
import pytest

BUILD = runpy.run_path(str(Path(__file__).parent.parent / "proofs_notebooks" / "build.py"))


def comparable(notebook):
    """Pixels and warnings depend on the machine, so of a figure only its presence counts."""
    cells = []
    for cell in notebook.cells:
        outputs = [o.get("data") or {"text": o.text} for o in cell.get("outputs", ()) if o.get("name") != "stderr"]
        cells.append((cell.cell_type, cell.source, ["figure" if "image/png" in data else data for data in outputs]))
    return cells


@pytest.mark.parametrize("lesson", BUILD["LESSONS"], ids=lambda path: path.stem)
def test_a_lesson_runs_and_matches_its_notebook(lesson):
    fresh = comparable(BUILD["executed"](lesson))
    assert any("figure" in outputs for _, _, outputs in fresh)
    assert fresh == comparable(nbformat.read(lesson.with_suffix(".ipynb"), 4)), "run proofs_notebooks/build.py"


def test_every_notebook_has_a_source():
    assert sorted(BUILD["LESSONS"][0].parent.glob("*.ipynb")) == [p.with_suffix(".ipynb") for p in BUILD["LESSONS"]]
