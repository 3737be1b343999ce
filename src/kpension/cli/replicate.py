"""kpension replicate"""

from pathlib import Path
from typing import Annotated, get_args

from typer import Argument, Option

import kpension as kp
from kpension.cli.language import print_text
from kpension.cli.options import Lang, Out
from kpension.cli.outputs import claim_folder
from kpension.studies import Study, replications


def replicate(
    study: Annotated[
        Study | None, Argument(metavar="STUDY", help="The study to run. By default all are run.")
    ] = None,
    data: Annotated[
        Path | None,
        Option(metavar="FILE", help="A file of Korea's life tables, which npri2015 needs."),
    ] = None,
    lang: Lang = "en",
    out: Out = Path("output/replicate"),
) -> None:
    """Run published studies again, and compare with their tables."""
    from kpension.cli.printing import print_ending, print_table
    from kpension.report.contents.replication import notes, people_of
    from kpension.report.contents.study_names import in_readers_words
    from kpension.report.folders import write_replication
    from kpension.report.terminal.fits import accuracy_table
    from kpension.report.words import Words

    claim_folder(out, "replicate", inputs=[data] if data else [])
    done = replications([study] if study else get_args(Study), kp.sample_careers, data)
    say = Words(lang)
    write_replication(out, done, [data] if data else [], say)
    for replication in done:
        accuracy = in_readers_words(replication, say).accuracy
        print_table(accuracy_table(replication.study, accuracy, say))
        print_text(*notes(replication, say), "")
    print_ending(people_of(done), out)
