import re
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "notebooks"
NOTEBOOKS = sorted(FOLDER.glob("*.ipynb"))
FIRST, ITS_TWIN = FOLDER / "1_first_look.ipynb", FOLDER / "1_first_look.ko.ipynb"

each_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)

# Fewer people keep this quick. The full populations have their own tests.
FEWER_PEOPLE = """
import functools
import kpension as kp
from kpension.population.korea import people as korea

korea._usual_people = functools.cache(lambda: kp.korean_careers(people=10_000))
kp.sample_careers = functools.partial(kp.sample_careers, people=10_000)
"""


def sources(path, kind):
    return [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == kind]


# The first notebook's code runs as its twin's.
@pytest.mark.parametrize("path", sorted({*NOTEBOOKS} - {FIRST}), ids=lambda path: path.stem)
def test_a_notebook_runs_from_top_to_bottom_and_draws(path):
    notebook = nbformat.read(path, as_version=4)
    notebook.cells.insert(0, nbformat.v4.new_code_cell(FEWER_PEOPLE))
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": FOLDER}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) >= 2
    assert not [output for output in outputs if "Warning" in output.get("text", "")]
    tables = [output.get("data", {}).get("text/html", "") for output in outputs]
    assert not [table for table in tables if re.search(r"\de\+\d", table)]


def test_the_korean_twin_has_the_same_code_with_korean_charts_and_prose():
    korean = sources(ITS_TWIN, "code")
    assert [code.replace(', lang="ko"', "") for code in korean] == sources(FIRST, "code")
    assert all(code.count("kp.charts.") == code.count('lang="ko"') for code in korean)
    prose = sources(ITS_TWIN, "markdown")
    assert len(prose) == len(sources(FIRST, "markdown"))
    assert all(re.search("[가-힣]", text) for text in prose)


@each_notebook
def test_a_notebook_is_stored_without_outputs(path):
    assert not [cell for cell in nbformat.read(path, 4).cells if cell.get("outputs")]


@each_notebook
def test_links_lead_to_a_file_and_its_heading(path):
    for name, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)", " ".join(sources(path, "markdown"))):
        headings = re.findall(r"^#+ (.*)", (FOLDER / name).read_text("utf-8"), re.MULTILINE)
        assert anchor in ["", *(heading.lower().replace(" ", "-") for heading in headings)]
