"""Each person's refund, repayment, buy-back and births, from the rows that mark them."""

from dataclasses import replace

import numpy as np

from kpension.arrays import Integers
from kpension.files.messages import message
from kpension.files.rows import Mask
from kpension.law.national import FIRST_YEAR
from kpension.panel.careers import GivenCareers
from kpension.panel.details import MOST_CHILDREN, NEVER, DetailedCareers, MemberType, in_detail
from kpension.panel.reading.detail_columns import NOT_STATED, how_to_ignore
from kpension.panel.reading.rows_by_person import RowsByPerson

# Half a month, for shares of a year that were rounded.
_ROUNDING_YEARS = 1 / 24


def with_details(plain: GivenCareers, by_person: RowsByPerson, has_births: bool) -> DetailedCareers:
    """`plain` has everyone in `by_person`. Those whose events make no sense are rejected there."""
    careers = replace(
        in_detail(plain),
        refund_age=_age_of_only(by_person, "refunded", message("two refunds")),
        repayment_age=_age_of_only(by_person, "repaid", message("two repayments")),
        buyback_age=_age_of_only(by_person, "bought_years", message("two buy-backs")),
    )
    if "member_type" in by_person:
        column = by_person.column("age") - careers.first_age
        careers.member_type[by_person.person, column] = by_person.column("member_type")
    if "bought_years" in by_person:
        bought = np.bincount(by_person.person, by_person.column("bought_years"), len(careers))
        careers = replace(careers, bought_years=bought.astype(float))
    if has_births:
        careers = _with_births(careers, by_person)
    _reject_impossible_events(careers, by_person)
    return careers.with_averages()


def _marked(by_person: RowsByPerson, field: str) -> Integers:
    """The entries in which this happens."""
    if field not in by_person:
        return np.empty(0, np.int64)
    return np.flatnonzero(by_person.column(field) > 0)


def _age_of_only(by_person: RowsByPerson, field: str, if_twice: str) -> Integers:
    entries = _marked(by_person, field)
    person, age = by_person.person[entries], by_person.column("age")
    people, first = np.unique(person, return_index=True)
    firsts = entries[first[np.searchsorted(people, person)]]
    is_further = entries != firsts
    further, earlier = entries[is_further], firsts[is_further]
    by_person.reject(
        further,
        earlier,
        if_twice,
        lambda nth: message(
            "at {age} and {other_age}, but can have only one",
            age=age[earlier[nth]],
            other_age=age[further[nth]],
        ),
        how_to_ignore(field),
    )
    ages = np.full(len(by_person.ids), NEVER)
    ages[people] = age[entries[first]]
    return ages


def _reject_impossible_events(careers: DetailedCareers, by_person: RowsByPerson) -> None:
    def reject(people: Mask, field: str, cause: str) -> None:
        entries = _marked(by_person, field)
        entries = entries[people[by_person.person[entries]]]
        ages = by_person.column("age")[entries]
        by_person.reject(entries, entries, cause, lambda nth: message("at {age}", age=ages[nth]))

    refund_age, buyback_age = careers.refund_age, careers.buyback_age
    is_member = careers.member_type != MemberType.NONE
    had_joined = (is_member & (careers.ages < refund_age[:, None])).any(axis=1)
    reject(~had_joined, "refunded", message("a refund with no membership before it"))
    has_no_refund = (refund_age == NEVER) | (refund_age > careers.repayment_age)
    reject(has_no_refund, "repaid", message("a repayment with no refund before it"))
    reject(buyback_age < refund_age, "bought_years", message("a buy-back before their refund"))

    first_age = np.maximum(careers.first_age, FIRST_YEAR - careers.birth_year)
    paid_years = careers.density.sum(axis=1, where=careers.ages <= buyback_age[:, None])
    unpaid_years = buyback_age + 1 - first_age - paid_years
    buys_too_much = careers.bought_years > unpaid_years + _ROUNDING_YEARS
    reject(buys_too_much, "bought_years", message("a buy-back of more years than were left unpaid"))


def _with_births(careers: DetailedCareers, by_person: RowsByPerson) -> DetailedCareers:
    """Someone whose births are all blank keeps their `children`, born at the assumed ages."""
    stated = np.flatnonzero(by_person.column("births") != NOT_STATED)
    person = by_person.person[stated]
    births = np.zeros(careers.density.shape, np.int64)
    column = by_person.column("age")[stated] - careers.first_age
    births[person, column] = by_person.column("births")[stated]
    born_so_far = births.cumsum(axis=1)
    in_all = born_so_far[:, -1]
    children = in_all if careers.children is None else careers.children

    # A row with a birth is the one to show, where there is one.
    has_none = in_all[person] == 0
    shown = stated[has_none | (births[person, column] > 0)]
    own_births, own_children = in_all[by_person.person], children[by_person.person]
    too_many = shown[own_births[shown] > MOST_CHILDREN]
    by_person.reject(
        too_many,
        too_many,
        message("more than {most} births", most=MOST_CHILDREN),
        lambda nth: message("{births} in all", births=own_births[too_many[nth]]),
        how_to_ignore("births"),
    )
    differing = shown[own_births[shown] != own_children[shown]]
    by_person.reject(
        differing,
        differing,
        message("births that do not add up to their children"),
        lambda nth: message(
            "{one_value} and {other_value}",
            one_value=own_births[differing[nth]],
            other_value=own_children[differing[nth]],
        ),
    )

    for elder_children in range(min(in_all.max(), MOST_CHILDREN)):
        age = careers.ages[(born_so_far > elder_children).argmax(axis=1)]
        careers.ages_at_births[:, elder_children] = np.where(in_all > elder_children, age, NEVER)
    return replace(careers, children=children)
