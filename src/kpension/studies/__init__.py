"""One module for each published study: its runs and its printed figures."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from kpension.files.messages import message

if TYPE_CHECKING:
    from kpension.panel.careers import Careers
    from kpension.studies.replication import Replication

Study = Literal["choi2021", "npri2015", "nabo2019", "valuation2023", "kihasa2001", "kdi2016"]


def replications(
    studies: Sequence[Study], careers: Callable[[], "Careers"], life_tables: Path | None
) -> list["Replication"]:
    from kpension.files.errors import InputError
    from kpension.mortality.reading.sources import read_mortality
    from kpension.studies import choi2021, kdi2016, kihasa2001, nabo2019, npri2015, valuation2023

    if life_tables and "npri2015" not in studies:
        raise InputError(
            message("{life_tables}: only npri2015 takes life tables", life_tables=life_tables)
        )
    data = read_mortality(life_tables) if life_tables else None
    runs: dict[Study, Callable[[], Replication]] = {
        "choi2021": lambda: choi2021.replicate(careers()),
        "npri2015": lambda: npri2015.replicate(data),
        "nabo2019": nabo2019.replicate,
        "valuation2023": valuation2023.replicate,
        "kihasa2001": kihasa2001.replicate,
        "kdi2016": kdi2016.replicate,
    }
    return [runs[study]() for study in dict.fromkeys(studies)]
