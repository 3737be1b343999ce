"""kpension scenarios"""

from typing import Annotated

from typer import Argument

import kpension as kp


def scenarios(
    scenario: Annotated[
        str | None, Argument(metavar="SCENARIO", help="A built-in name or a file to show.")
    ] = None,
) -> None:
    """List the built-in scenarios, or show one's law."""
    from kpension.scenario.catalogue import base_names, reforms, root_of

    if scenario is None:
        for name in sorted(base_names(), key=lambda name: name != "current"):
            base = kp.load_scenario(name)
            alias = f"The latest dated base, now {base.base}" * (name != base.base)
            print(f"{name:35} {alias or base.description}")
            for reform in (reform for reform in reforms() if root_of(reform) == name):
                print(f"    {reform:31} {reforms()[reform]['description']}")
        return

    from kpension.cli.printing import print_table
    from kpension.report.terminal import law_tables

    shown = kp.load_scenario(scenario)
    print(f"{shown.name}: {shown.description}".removesuffix(": "))
    if shown.parent:
        print(f"Against {shown.parent.name}:\n{shown.describe() or 'No change.'}")
    print()
    for table in law_tables(shown):
        print_table(table)
