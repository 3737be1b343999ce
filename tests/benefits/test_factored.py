"""A flow must give what plain arrays would."""

import numpy as np
import pytest

from kpension.benefits.whole.by_year import products_of_years
from kpension.benefits.whole.factored import Flow, over_the_years
from kpension.benefits.whole.groups import Groups

YEARS, PEOPLE = 9, 12
EVERY_ROW = np.arange(YEARS)


def padded(values, start):
    return np.pad(values.astype(float), ((start, YEARS - start - len(values)), (0, 0)))


@pytest.fixture
def flow_and_array():
    random = np.random.default_rng(1)
    awards, chance = random.random((4, PEOPLE)), random.random((5, PEOPLE))
    is_due = random.random((6, PEOPLE)) > 0.5
    index, size = random.random((YEARS, 1)), random.random(PEOPLE)
    alive = random.random((YEARS, PEOPLE))

    array = padded(awards, 0).cumsum(axis=0) * padded(chance, 2) * index
    array -= 3 * padded(is_due, 3) * size
    flow = Flow.staying(awards.cumsum(axis=0), YEARS) * Flow.of(chance, slice(2, None)) * index
    flow -= Flow.of(is_due, slice(3, None)) * size * 3
    return flow * Flow.of(alive), array * alive


def test_it_multiplies_out_to_the_array(flow_and_array):
    flow, array = flow_and_array
    assert flow.in_rows(EVERY_ROW, PEOPLE) == pytest.approx(array)


def test_rows_may_be_scattered_or_outside_the_course(flow_and_array):
    flow, array = flow_and_array
    rows = flow.in_rows(np.array([-3, 1, 3, 4, 8, 20]), PEOPLE)
    assert rows[1:-1] == pytest.approx(array[[1, 3, 4, 8]])
    assert not rows[[0, -1]].any()


def test_its_sum_over_the_years(flow_and_array):
    flow, array = flow_and_array
    discount = 0.9**EVERY_ROW
    sums = over_the_years([flow, flow * 2.0], discount, PEOPLE)
    assert sums == pytest.approx(np.outer([1, 2], discount @ array))


@pytest.mark.parametrize(
    ("edges", "sexes"),
    [
        ((0, 6, 12), "mmmfffmmmfff"),
        ((0, 6, 12), "fffmmmmmmfff"),
        ((0, 6, 12), "mmmmmmmmmfff"),
        ((0, 6, 12), "mfmfmfmmmfff"),
        ((0, 3, 12), "mmmfffmmmfff"),
    ],
)
def test_its_sums_by_cohort_and_sex(flow_and_array, edges, sexes):
    flow, array = flow_and_array
    female, weight = np.array([sex == "f" for sex in sexes]), 1.0 + np.arange(PEOPLE)
    expected = np.zeros((YEARS, 4))
    for person in range(PEOPLE):
        expected[:, 2 * (person >= edges[1]) + female[person]] += weight[person] * array[:, person]
    groups = Groups([slice(*edges[:2]), slice(*edges[1:])], female)
    by_weight = Flow.of(np.tile(weight, (YEARS, 1)))
    for sums in groups.sums([flow * weight, flow * by_weight], YEARS):
        assert sums == pytest.approx(expected)


@pytest.mark.parametrize("people", [5, 128, 150])
def test_products_in_blocks_are_the_whole_product(people):
    some, others = np.random.default_rng(2).random((2, YEARS, people))
    assert products_of_years(some, others) == pytest.approx(some @ others.T)
