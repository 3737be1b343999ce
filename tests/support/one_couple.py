"""The whole lives of one couple, in plain loops. It shares no rule with the package.

It follows docs/whole-lives.md and docs/law.md, and its numbers are typed from the Act and from the
assumptions. From a scenario it takes only inputs: A values, prices, deposit rates, income limits,
the notices of fixed amounts, and life tables. Money is nominal won a year unless it says otherwise.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

# Only for the one calibrated input, the early level of disability.
from kpension.benefits.whole.assumptions import ASSUMED

AGES = range(18, 113)
YEARS = range(1900, 2200)
RATES = {1988: 0.03, 1993: 0.06, 1998: 0.09}
RATES |= {year: 0.09 + 0.005 * (year - 2025) for year in range(2026, 2034)}
# By month: 3%, and a point more each July from 2000 to 2005.
REGIONAL_RATES = {0: 0.03} | {200007 + 100 * step: 0.04 + 0.01 * step for step in range(6)}
PENSION_AGES = {0: 60, 1953: 61, 1957: 62, 1961: 63, 1965: 64, 1969: 65}
# For each disability pension: the cases of grades 1 to 3, and their shares of the basic amount.
LOWER_GRADES = [(0.354, 0.8), (0.469, 0.6)]
# NABO (2019), table 32.
DISABLED = {"male": (0.00000828, 0.0013115), "female": (0.00000262, 0.00046145)}
INSURED_LEAVES_SPOUSE = {"male": {18: 0.015, 59: 0.7065}, "female": {18: 0.0077, 59: 0.5601}}
PENSIONER_LEAVES_SPOUSE = {"male": {57: 0.7984, 100: 0.2688}, "female": {57: 0.607, 100: 0.0535}}


def in_force(steps, date):
    return steps[max(start for start in steps if start <= date)]


def on_the_line(points, x):
    return float(np.interp(x, list(points), list(points.values())))


class World:
    """A scenario's inputs, and the rules that a test may reform."""

    def __init__(self, scenario, passing, kept=None, long_share=None, first_grade=None):
        economy, notices, years = scenario.economy, scenario.law.schedules, np.array(YEARS)

        def by_year(values):
            return dict(zip(YEARS, values.tolist(), strict=True))

        self.mortality = scenario.mortality
        self.a_value = by_year(economy.a_value(years))
        self.prices = by_year(economy.price_index(years))
        self.deposit_rate = by_year(economy.deposit_rate.at(years))
        self.floor = by_year(scenario.income_limit("income_floor", years))
        self.ceiling = by_year(scenario.income_limit("income_ceiling", years))
        self.allowance = by_year(economy.following_prices(notices["spouse_allowance"], years))
        self.standard = by_year(economy.following_prices(notices["basic_pension_standard"], years))
        self.passing = passing
        self.kept = {0: 0.3} | (kept or {})
        self.long_share = {0: 0.6} | (long_share or {})
        self.first_grade = {0: 1.0} | (first_grade or {})

    def indexed(self, amount, start, year):
        """Each January a pension rises by the inflation of the year before."""
        return amount * self.prices[year - 1] / self.prices[start - 1]

    def survival(self, person):
        """The chance of being alive in the middle of each calendar year."""
        rates = self.mortality.national(person.sex)
        curves = self.mortality.survival(np.array([person.born]))[0, int(person.sex == "female")]
        from_60 = curves[person.quintile - 1] if person.work else curves.mean(axis=0)
        first = max(18, 1988 - person.born)
        alive = defaultdict(float, {year: 1.0 for year in YEARS if year <= person.born + first})
        for age in range(first, 112):
            year = person.born + age
            if age < 60:
                both_years = rates.held(np.array([year, year + 1]), np.array([age, age + 1]))
                lives_on = math.exp(-both_years.mean())
            else:
                lives_on = from_60[age - 59] / from_60[age - 60]
            alive[year + 1] = alive[year] * float(lives_on)
        return alive


@dataclass
class Person:
    """`work` is {age: (share of the year paid, income over the A value, type of membership)}."""

    born: int
    sex: str
    quintile: int
    work: dict = field(default_factory=dict)
    claim_offset: int = 0
    births: tuple = ()  # the person's ages
    military_months: int = 0
    refunded_at: int | None = None
    repaid_at: int | None = None
    bought: tuple | None = None  # the age, and the years bought at that age's income


def spell(first_age, last_age, income, density=1.0, kind="workplace"):
    return dict.fromkeys(range(first_age, last_age + 1), (density, income, kind))


def rows_of(*households):
    """A careers file. The people of household n have the ids 10n and 10n + 1."""
    rows = []
    for number, household in enumerate(households):
        for place, person in enumerate(household):
            partner = 10 * number + 1 - place if len(household) == 2 else None
            ids = {"person_id": 10 * number + place, "partner_id": partner}
            rows += [ids | row_at(person, age) for age in range(18, 65)]
    return pd.DataFrame(rows)


def row_at(person, age):
    density, income, kind = person.work.get(age, (0.0, 0.0, "none"))
    buys = person.bought and person.bought[0] == age
    return {
        "birth_year": person.born,
        "sex": person.sex,
        "quintile": person.quintile,
        "age": age,
        "density": density,
        "relative_income": income,
        "member_type": kind,
        "claim_offset": person.claim_offset,
        "military_months": person.military_months,
        "births": person.births.count(age),
        "refunded": int(age == person.refunded_at),
        "repaid": int(age == person.repaid_at),
        "bought_years": person.bought[1] if buys else 0.0,
    }


@dataclass
class Entry:
    """Time on a member's record: what was paid in one year, or credited."""

    year: int
    years: float
    income: float  # over the A value
    paid: float = 0.0


def contribution_rate(year, kind):
    if kind == "workplace" or year > 2005:
        return in_force(RATES, year)
    return sum(in_force(REGIONAL_RATES, 100 * year + month) for month in range(1, 13)) / 12


def constants(year):
    """Art. 51's c and w, in c x (A + w x B)."""
    if year < 1999:
        return 2.4, 0.75
    if year < 2008:
        return 1.8, 1
    return (1.5 - 0.015 * (year - 2008) if year < 2026 else 1.29), 1


def length(record):
    return sum(entry.years for entry in record)


def mean_income(record):
    return sum(entry.years * entry.income for entry in record) / length(record)


def earned(record, own_income=True):
    """The old-age pension as a multiple of the A value: a twentieth of c(A + wB) for each year."""
    b_value = mean_income(record) if own_income else 0
    total = 0
    for entry in record:
        c, w = constants(entry.year)
        total += c * (1 + w * b_value) * entry.years / 20
    return total / 12


def cap(record):
    """Art. 53: the mean income of the last five insured years, or of them all if that is more."""
    last, wanted = [], 5
    for entry in sorted(record, key=lambda entry: -entry.year):
        taken = min(entry.years, wanted)
        last.append(Entry(entry.year, taken, entry.income))
        wanted -= taken
    return max(mean_income(last), mean_income(record))


def basic_amount(record):
    """For disability and survivor pensions, under twenty years count as twenty."""
    return earned(record) * max(20 / length(record), 1)


def earnings_cut(excess, year):
    """Art. 63-2, in won a month: 5% of the first million over the A value, 10% of the next..."""
    if excess < (2e6 if year >= 2025 else 0):
        return 0
    bands = [min(max(excess - 1e6 * band, 0), 1e6) for band in range(4)] + [max(excess - 4e6, 0)]
    return sum(0.05 * (band + 1) * amount for band, amount in enumerate(bands))


class Life:
    """One person's record and own pension, whoever they marry."""

    def __init__(self, world, person):
        self.world, self.person, self.born = world, person, person.born
        self.alive = world.survival(person)
        self.pension_year = self.born + in_force(PENSION_AGES, self.born)
        self.entries = [self.entry(age, density) for age, (density, _, _) in person.work.items()]
        self.bought = [self.entry(*person.bought)] if person.bought else []
        stopped = self.born + max([*person.work, person.repaid_at or 0]) + 1
        due = max(self.pension_year, stopped)
        self.first_payment = max(self.pension_year + person.claim_offset, stopped)
        # A deferred pension is worked out when it is due, and indexed from then (art. 62).
        award = min(self.first_payment, due)
        record = self.record(award) if person.work else []
        needed = 5 if self.born < 1950 else 10
        self.credits = self.child_credit(award), self.military_credit(award)
        whole = record + list(self.credits)
        self.has_pension = bool(record) and length(whole) >= needed
        # The year of the award or of the refund.
        self.settled = award if self.has_pension else max(self.born + 60, stopped)
        if self.has_pension:
            months = 12 * (self.first_payment - due)
            self.factor = 1 + (0.006 if months > 0 else 0.005) * months
            self.won = 12 * world.a_value[award - 1]
            self.whole_record = whole
            self.cap = self.won * cap(record)
            self.uncapped = self.won * earned(whole) * self.factor

    def entry(self, age, years):
        _, income, kind = self.person.work[age]
        year, world = self.born + age, self.world
        income = min(max(income, world.floor[year]), world.ceiling[year])
        paid = 12 * years * income * world.a_value[year] * contribution_rate(year, kind)
        return Entry(year, years, income, paid)

    def child_credit(self, award):
        months = 0
        for order, age in enumerate(sorted(self.person.births), 1):
            year = self.born + age
            first, second = {0: 0, 2026: 12}, {0: 0, 2008: 12, 2027: 15}
            months += in_force({1: first, 2: second}.get(order, {0: 0, 2008: 18}), year)
            months = months if year >= 2026 else min(months, 50)
        return Entry(award, months / 2 / 12, 1.0)

    def military_credit(self, award):
        served, ended = self.person.military_months, self.born + 22
        began_by_2008 = 12 * ended + 6 - served >= 12 * 2008
        most = in_force({0: 6, 2026: 12, 2027: math.inf}, ended)
        return Entry(award, min(served, most) / 12 if began_by_2008 else 0, 0.5)

    def early_spell(self):
        refunded = self.born + (self.person.refunded_at or 0)
        return [entry for entry in self.entries if entry.year < refunded]

    def record(self, year):
        """What counts in a year: the earlier years, less a refunded spell that is not repaid."""
        entries = [entry for entry in self.entries + self.bought if entry.year < year]
        refunded, repaid = self.person.refunded_at, self.person.repaid_at
        age = year - self.born
        if refunded and age >= refunded and not (repaid and age > repaid):
            return [entry for entry in entries if entry not in self.early_spell()]
        return entries

    def with_interest(self, entries, year):
        """Simple interest, at each year's deposit rate."""
        rates = self.world.deposit_rate
        return sum(
            entry.paid * (1 + sum(rates[later] for later in range(entry.year + 1, year + 1)))
            for entry in entries
        )

    def covered(self, year):
        record = self.record(year)
        start = max(self.born + 27, 1999.25)
        before_start = [entry for entry in record if entry.year < math.floor(start)]
        coverable = max(year - start, 0) + length(before_start)
        recent = [entry for entry in record if entry.year >= year - 5]
        if not record:
            return False
        return length(record) >= 10 or length(recent) >= 3 or 3 * length(record) >= coverable

    def draws(self, year):
        return self.has_pension and year >= self.first_payment

    def old_age(self, year, allowance=False, tested=True):
        """The pension of a year in which they are alive."""
        if not self.draws(year):
            return 0
        world = self.world
        pension = world.indexed(self.uncapped, self.settled, year)
        limit = world.indexed(self.cap, self.settled, year)
        extra = world.indexed(world.allowance[self.settled], self.settled, year) * allowance
        in_full = min(pension + extra, limit)
        in_the_test = year < self.pension_year + 5 and self.settled >= self.pension_year
        if not (tested and in_the_test and 59 in self.person.work):
            return in_full
        working = on_the_line({60: 0.4, 65: 0.25, 70: 0.15}, year - self.born)
        income = 0.8 * self.person.work[59][1] * world.a_value[year]
        cut = min(12 * earnings_cut(income - world.a_value[year - 1], year), pension / 2)
        return (1 - working) * in_full + working * min(pension - cut + extra, limit)

    def survivor_pension(self, death):
        """What a death in this year leaves, in that year's won."""
        if self.has_pension and death > self.settled:
            record = self.record(self.settled)
            own = min(self.uncapped / max(self.factor, 1), self.cap)
            amount = min(self.survivor_share(record, death) * basic_amount(record) * self.won, own)
            return self.world.indexed(amount, self.settled, death)
        if death > self.settled or not self.covered(death):
            return 0
        record = self.record(death)
        amount = min(self.survivor_share(record, death) * basic_amount(record), cap(record))
        return 12 * amount * self.world.a_value[death - 1]

    def survivor_share(self, record, death):
        long_share = in_force(self.world.long_share, death)
        return in_force({0: 0.4, 10: 0.5, 20: long_share}, length(record))

    def chance_of_disability(self, year):
        age, (at_18, at_59) = year - self.born, DISABLED[self.person.sex]
        chance = at_18 * (at_59 / at_18) ** ((min(age, 59) - 18) / 41)
        by_income = [1.5, 1.25, 1, 0.75, 0.5][self.person.quintile - 1]
        return chance * by_income * on_the_line(ASSUMED.disability.level, year)


class Member:
    """What one spouse can expect, by calendar year. `spouse` is None for someone single."""

    def __init__(self, world, person, spouse=None):
        self.world = world
        self.own = Life(world, person)
        self.spouse = Life(world, spouse) if spouse else None
        self.years = [person.born + age for age in AGES]
        younger = max(person.born, spouse.born) if spouse else 0
        self.wedding, self.divorce = younger + 27, younger + 45
        self.divorcing = on_the_line({1935: 0.02, 1950: 0.07, 1960: 0.13, 1970: 0.16}, younger)
        self.disability_pensions, self.lump_sums, self.disabled = self.disability()

    def with_spouse(self, year):
        """The chance of being married to a living spouse."""
        if not self.spouse or year < self.wedding:
            return 0
        return self.spouse.alive[year] * (1 - self.divorcing if year >= self.divorce else 1)

    def with_dependant(self, year):
        return 0 if self.spouse and self.spouse.draws(year) else self.with_spouse(year)

    def leaves_spouse(self, death):
        age, sex = death - self.own.born, self.own.person.sex
        published = INSURED_LEAVES_SPOUSE if age < 60 else PENSIONER_LEAVES_SPOUSE
        return min(self.with_spouse(death), on_the_line(published[sex], age))

    def deaths(self):
        """Each year of death, with its chance."""
        return [(year + 1, self.own.alive[year] - self.own.alive[year + 1]) for year in self.years]

    def contributions(self):
        own, flows = self.own, defaultdict(float)
        for entry in own.entries + own.bought:
            flows[entry.year] += own.alive[entry.year] * entry.paid
        if own.person.repaid_at:
            year = own.born + own.person.repaid_at
            flows[year] += own.alive[year] * own.with_interest(own.early_spell(), year)
        return flows

    def refunds(self):
        own, flows = self.own, defaultdict(float)
        if own.person.refunded_at:
            year = own.born + own.person.refunded_at
            # It is paid even if they die in that year.
            flows[year] += own.alive[year - 1] * own.with_interest(own.early_spell(), year)
        if not own.has_pension:
            year = own.settled
            flows[year] += own.alive[year] * own.with_interest(own.record(year), year)
        for death, chance in self.deaths():
            if death <= own.settled:
                to_spouse = self.leaves_spouse(death) if own.survivor_pension(death) else 0
                refund = own.with_interest(own.record(death), death)
                flows[death] += chance * (1 - to_spouse) * refund
        return flows

    def old_age(self):
        """The disabled who keep their disability pension do not draw it."""
        own, flows = self.own, defaultdict(float)
        for year in self.years:
            dependant = self.with_dependant(year)
            with_allowance, without = own.old_age(year, allowance=True), own.old_age(year)
            pension = dependant * with_allowance + (1 - dependant) * without
            flows[year] = (own.alive[year] - self.disabled[year]) * pension
        return flows

    def state_subsidy(self, year):
        """The credits' cost goes by their months. The state pays 30% of a child's."""
        own = self.own
        child, military = (credit.years for credit in own.credits)
        if not own.draws(year) or not child + military:
            return 0
        credited = 1 - earned(own.record(own.settled)) / earned(own.whole_record)
        cost = (own.alive[year] - self.disabled[year]) * own.old_age(year, tested=False) * credited
        return cost * (0.3 * child + military) / (child + military)

    def split_share(self):
        """Art. 64: half of the married years' part of the pension, after five such years."""
        record = self.own.record(self.own.settled)
        married = length([entry for entry in record if self.wedding <= entry.year < self.divorce])
        return married / length(record) / 2 if married >= 5 else 0

    def disability(self):
        """The pensions, the lump sums, and the chance of being alive and drawing a pension."""
        own, world = self.own, self.world
        pensions, lump_sums, disabled = defaultdict(float), defaultdict(float), defaultdict(float)
        for onset in range(own.born + 18, min(own.pension_year, own.settled) + 1):
            if not own.covered(onset):
                continue
            chance, record = own.chance_of_disability(onset), own.record(onset)
            won = 12 * world.a_value[onset - 1]
            basic, limit = won * basic_amount(record), won * cap(record)
            lump_sums[onset] += own.alive[onset] * chance * 0.535 * 2.25 * basic
            for year in range(onset, own.born + 113):
                for cases, share in [(0.177, in_force(world.first_grade, onset)), *LOWER_GRADES]:
                    drawing = own.alive[year] * chance * cases * 0.97 ** (year - onset)
                    pension = world.indexed(min(share * basic, limit), onset, year)
                    allowance = self.with_dependant(year) * world.allowance[year]
                    # In a tie they take the old-age pension.
                    if pension > own.old_age(year, tested=False) * (1 + 1e-12):
                        pensions[year] += drawing * (pension + allowance)
                        disabled[year] += drawing
        return pensions, lump_sums, disabled

    def survivor(self):
        """The pensions that this member leaves, and the own pensions that the spouse gives up."""
        pensions, given_up = defaultdict(float), defaultdict(float)
        spouse, world = self.spouse, self.world
        for death, chance in self.deaths():
            first = self.own.survivor_pension(death)
            if not first or not self.leaves_spouse(death):
                continue
            widowed = chance * self.leaves_spouse(death) / spouse.alive[death]
            choosing = max(death, spouse.first_payment)
            offer = world.indexed(first, death, choosing)
            own = spouse.old_age(choosing, tested=False)
            keeps_own = own + in_force(world.kept, choosing) * offer >= offer
            for year in range(death, spouse.born + 113):
                drawing, pension = widowed * spouse.alive[year], world.indexed(first, death, year)
                if spouse.draws(year) and keeps_own:
                    pensions[year] += drawing * in_force(world.kept, year) * pension
                else:
                    pensions[year] += drawing * pension
                    given_up[year] += drawing * spouse.old_age(year, tested=False)
        return pensions, given_up

    def basic_pension(self):
        own, world, flows = self.own, self.world, defaultdict(float)
        for year in range(max(own.born + 65, 2014), own.born + 113):
            standard = amount = 12 * world.standard[year]
            pension = own.old_age(year, tested=False)
            if pension > 1.5 * standard:
                a_part = own.won * earned(own.whole_record, own_income=False)
                a_part = world.indexed(a_part, own.settled, year)
                offset = min(standard, max(0, standard - 2 / 3 * a_part) + standard / 2)
                amount = max(offset, 2.5 * standard - pension)
            both = self.with_spouse(year) if self.spouse and year >= self.spouse.born + 65 else 0
            passing = world.passing[own.person.quintile - 1]
            flows[year] = own.alive[year] * passing * amount * (1 - 0.2 * both)
        return flows

    def present_values(self):
        """Discounted at the growth of the A value, in won of 2026."""

        def value(flows):
            a_value = self.world.a_value
            return sum(amount * a_value[2026] / a_value[year] for year, amount in flows.items())

        survivor, spouse_gives_up = self.survivor()
        return {
            "pv_contributions_krw": value(self.contributions()),
            "pv_old_age_krw": value(self.old_age()),
            "pv_disability_krw": value(self.disability_pensions) + value(self.lump_sums),
            "pv_survivor_krw": value(survivor) - value(spouse_gives_up),
            "pv_refund_krw": value(self.refunds()),
            "pv_basic_pension_krw": value(self.basic_pension()),
        }
