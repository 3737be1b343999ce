"""kpension report"""

import tempfile
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from kpension.cli.options import Computing


def report(
    *,
    file: Annotated[Path, Argument(metavar="FILE", help="A report's definition, in TOML.")],
    lang: Annotated[
        Literal["en", "ko"] | None, Option(help="By default, the definition's.")
    ] = None,
    check: Annotated[
        bool, Option("--check", help="Build again, change nothing, and say what differs.")
    ] = False,
    computing: Computing,
    out: Annotated[
        Path | None, Option(metavar="DIR", help="By default, output/report/NAME-LANG.")
    ] = None,
) -> None:
    """Build a report from its definition."""
    from kpension import InputError
    from kpension.report.building import build_report
    from kpension.report.checking import differences
    from kpension.report.definition import load_definition
    from kpension.report.words import Words

    definition = load_definition(file)
    say = Words(lang or definition.file.language)
    out = out or Path("output/report", f"{file.stem}-{say.lang}")
    if not check:
        with computing.writing_to(out):
            document = build_report(definition, out, say)
        print("\n".join([*document.findings, document.warning]).replace("\u00a0", " ").strip())
        exhibits = f"{len(document.tables)} tables and {len(document.charts)} charts"
        print(f"Wrote report.html, {exhibits} to {out}")
        return
    if not out.is_dir():
        raise InputError(f"{out}: there is no report here to check; build it first")
    with (
        tempfile.TemporaryDirectory(dir=computing.scratch) as again,
        computing.writing_to(Path(again)),
    ):
        build_report(definition, Path(again), say)
        found = list(differences(out, Path(again)))
    print(*found or [f"{out} is the same, byte for byte, when built again."], sep="\n")
    raise Exit(1 if found else 0)
