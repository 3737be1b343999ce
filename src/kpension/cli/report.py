"""kpension report"""

import shutil
from pathlib import Path
from typing import Annotated, Literal

from typer import Argument, Exit, Option

from kpension.cli.options import Computing
from kpension.cli.outputs import claim_folder
from kpension.files.temporary import private_folder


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
    from kpension.report.mixed_bases import log_cautions
    from kpension.report.words import Words

    definition = load_definition(file)
    log_cautions(definition.scenarios)
    say = Words(lang or definition.file.language)
    out = out or Path("output/report", f"{file.stem}-{say.lang}")
    if not check:
        claim_folder(out, "report", inputs=filter(None, [definition.life_tables]))
        with computing.applied():
            document = build_report(definition, out, say)
        print("\n".join([*document.findings, document.warning]).replace("\u00a0", " ").strip())
        exhibits = f"{len(document.tables)} tables and {len(document.charts)} charts"
        print(f"Wrote report.html, {exhibits} to {out}")
        return
    if not out.is_dir():
        raise InputError(f"{out}: there is no report here to check; build it first")
    with computing.applied():
        rebuilt = private_folder(computing.scratch)
        try:
            build_report(definition, rebuilt, say)
            changes = list(differences(out, rebuilt))
        finally:
            shutil.rmtree(rebuilt, ignore_errors=True)
    print(*changes or [f"{out} is the same, byte for byte, when built again."], sep="\n")
    raise Exit(1 if changes else 0)
