"""kpension scenarios"""

from typing import Annotated

from typer import Argument

import kpension as kp


def scenarios(
    scenario: Annotated[str | None, Argument(help="A built-in name or a file to show.")] = None,
) -> None:
    """List the built-in scenarios, or show one's law year by year."""
    from kpension.scenario.catalogue import built_in

    if scenario is None:
        width = max(map(len, built_in()))
        for name in built_in():
            print(f"{name:{width}}  {kp.load_scenario(name).description}")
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
