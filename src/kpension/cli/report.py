"""kpension report"""

import shutil
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from kpension.cli.language import print_text, use_language
from kpension.cli.options import Computing
from kpension.cli.outputs import claim_folder
from kpension.files.messages import message
from kpension.files.temporary import private_folder


def report(
    *,
    file: Annotated[Path, Argument(metavar="FILE", help="The TOML file that defines the report.")],
    lang: Annotated[
        Literal["en", "ko"] | None,
        Option(
            metavar="LANG",
            help="The language of the terminal and the report. By default it is the definition's.",
        ),
    ] = None,
    check: Annotated[
        bool,
        Option(
            "--check",
            help="Build the report again and say what differs, without changing any file.",
        ),
    ] = False,
    computing: Computing,
    out: Annotated[
        Path | None,
        Option(
            metavar="DIR", help="The folder to write to. By default it is output/report/NAME-LANG."
        ),
    ] = None,
) -> None:
    """Build a report from its definition."""
    from kpension import InputError
    from kpension.cli.printing import print_opening
    from kpension.report.building import build_report
    from kpension.report.checking import differences
    from kpension.report.definition import language_of, load_definition
    from kpension.report.mixed_bases import log_cautions
    from kpension.report.words import Words

    use_language(lang or language_of(file))
    definition = load_definition(file)
    log_cautions(definition.scenarios)
    say = Words(lang or definition.file.language)
    out = out or Path("output/report", f"{file.stem}-{say.lang}")
    if not check:
        claim_folder(out, "report", inputs=filter(None, [definition.life_tables]))
        with computing.applied():
            document = build_report(definition, out, say)
        print_opening(document)
        print_text(*filter(None, [document.warning]))
        counts = {"tables": len(document.tables), "charts": len(document.charts)}
        print_text(
            message(
                "Wrote report.html, {tables} tables and {charts} charts to {out}", out=out, **counts
            )
        )
        return
    if not out.is_dir():
        raise InputError(
            message("{out}: there is no report here to check; build it first", out=out)
        )
    with computing.applied():
        rebuilt = private_folder(computing.scratch)
        try:
            build_report(definition, rebuilt, say)
            changes = list(differences(out, rebuilt))
        finally:
            shutil.rmtree(rebuilt, ignore_errors=True)
    print_text(
        *changes or [message("{out} is the same, byte for byte, when built again.", out=out)]
    )
    raise Exit(1 if changes else 0)
