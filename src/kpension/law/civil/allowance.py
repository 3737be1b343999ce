"""The retirement allowance (퇴직수당, Act art. 62), which the government pays to every leaver."""

from kpension.arrays import Floats, Integers
from kpension.law.civil.pay import lump_sum_base
from kpension.law.civil.service import counted_service
from kpension.law.statute import DatedRules


def retirement_allowance(
    law: DatedRules, exit_year: int, *, hired: Integers | int, last_pay: Floats | float
) -> Floats:
    """One sum, in the money of `last_pay`.

        allowance = base * years, up to 33 * rate

    The rate rises with service, from 10% after one year to 60% after twenty.
    """
    most_years = law.at("allowance_cap", exit_year)
    service = counted_service(law, exit_year, hired=hired, most_years=most_years)
    base = lump_sum_base(law, exit_year, service=service, last_pay=last_pay)
    years_served = exit_year - hired
    return base * service.years * law.at("allowance_rate", years_served)
