"""A study's runs and cells in Korean. English keeps the names that the files have."""

import re
from dataclasses import replace

from kpension.report.words import Words, phrases
from kpension.studies.replication import Replication


def in_readers_words(replication: Replication, say: Words) -> Replication:
    if say.lang == "en":
        return replication
    comparison, accuracy = replication.comparison, replication.accuracy
    runs = {run: _run_title(run, replication, say) for run in comparison["scenario"].unique()}
    cells = {cell: _cell_title(cell, say) for cell in comparison["cell"].unique()}
    return replace(
        replication,
        comparison=comparison.replace({"scenario": runs, "cell": cells}),
        accuracy=accuracy.replace({"scenario": runs}),
    )


def _run_title(run: str, replication: Replication, say: Words) -> str:
    """A study's own code for a run, such as R1, stays in front."""
    if f"study_run.{run}" in phrases():
        return say(f"study_run.{run}")
    if first_year := re.fullmatch(r"cubic_from_(\d+)", run):
        return say("word.cubic_from", year=first_year[1])
    title = replication.scenarios[run].title(say.lang) if run in replication.scenarios else run
    code = re.match(r"[A-Z]\d+", run)
    return f"{code[0]} {title}" if code else title


def _cell_title(cell: str, say: Words) -> str:
    """Of one such as male_2012_60. The names of mortality models stay, as users type them."""
    for word in (key.removeprefix("study_cell.") for key in phrases() if "study_cell." in key):
        cell = re.sub(rf"(?<![a-z]){word}(?![a-z])", say(f"study_cell.{word}"), cell)
    return re.sub(r"(?<![a-z])_|_(?![a-z])", " ", cell)
