"""A damaged statistical table gives the clean result or an InputError, and nothing else."""

from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import kpension as kp
from kpension.scenario.civil.tables import own_input
from kpension.scenario.own_mortality import own_table
from kpension.scenario.own_population import own_population
from tests.mortality.test_publishers import LAYOUTS

PEOPLE = "성별,연령별,2025\n" + "".join(
    f"{sex},{ages},3000000\n"
    for sex in ("남자", "여자")
    for ages in ("계", *(f"{age} - {age + 9}세" for age in range(0, 70, 10)), "70세 이상")
)
RATES = "sex,age,rate\nmale,30,0.1\nmale,40,0.2\nfemale,30,0.1\nfemale,40,0.2\n합계,,0.15\n"
HMD = "Northland, Death rates (period 1x1)\n\n Year Age Male\n 2020 0 0.01\n 2020 1+ 0.02\n"
CURVES = "sex,level,slope\nmale,0.006,0.095\nfemale,0.002,0.115\n"
RECORDS = "entry_age,exit_age,died\n" + "".join(
    f"60,{exit_age}.5,{died}\n" for exit_age, died in ((65, 0), (72, 1), (80, 1), (84, 1), (88, 1))
)
PENSIONERS = "kind,sex,age,persons,monthly_pension\n" + "".join(
    f"{kind},{sex},{age},100,2000000\n"
    for kind in ("퇴직", "유족")
    for sex in ("남", "여")
    for age in (60, 61, "소계")
)
BLOCKS = "year,age,mx\nJapan\n2020,0,0.01\n2020,1+,0.02\nFrance\n2020,0,0.03\n2020,1+,0.04\n"


def mortality(path):
    populations = kp.read_mortality(path).populations
    return {key: population.to_frame().to_csv() for key, population in populations.items()}


SAMPLES = [
    *((name, text, mortality) for name, text in (LAYOUTS | {"hmd.txt": HMD}).items()),
    *[("a.csv", PEOPLE, lambda path: own_population(path, "x").sha256)] * 4,
    *[("a.csv", RATES, lambda path: own_input("exit_rates", path, "x").sha256)] * 4,
    *[("a.csv", PENSIONERS, lambda path: own_input("pensioners", path, "x").sha256)] * 2,
    *[("a.csv", CURVES, lambda path: own_table(path, "x").sha256)] * 2,
    ("a.csv", BLOCKS, mortality),
]
# A line that is repeated among records is another person.
ALL_SAMPLES = [*SAMPLES, *[("a.csv", RECORDS, kp.fit_gompertz)] * 2]
SCRAPS = [
    *("", ",", "\t", "\n", '"', " ", "\0", "-", "+", ":", "(", "0", "9" * 30, "1e308", "inf"),
    *("계", "total", "age", "year", "male", "2020", "Y_OPEN", "85+", "천명", "²", "x" * 3000),
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


def read(sample, text, folder):
    name, _, reader = sample
    (folder / name).write_bytes(text.encode())
    return reader(folder / name)


@settings(max_examples=80)
@given(st.sampled_from(ALL_SAMPLES), st.randoms(use_true_random=False), st.integers(1, 3))
def test_any_damage_is_read_or_briefly_refused(folder, sample, random, times):
    text = sample[1]
    for _ in range(times):
        start = random.randrange(len(text) + 1)
        end = start + random.choice([0, 1, 2, 5, 20, len(text)])
        text = text[:start] + random.choice(SCRAPS) + text[end:]
    try:
        read(sample, text, folder)
    except kp.InputError as error:
        assert len(str(error).replace(str(folder), "")) < 500


@settings(max_examples=25)
@given(st.sampled_from(SAMPLES), st.data())
def test_damage_that_spares_the_figures_never_changes_them(folder, sample, data):
    clean, lines = read(sample, sample[1], folder), sample[1].splitlines()
    place = data.draw(st.integers(1, len(lines)))
    lines.insert(place, data.draw(st.sampled_from(["", " ", lines[place - 1]])))
    lines.insert(data.draw(st.sampled_from([0, len(lines)])), "See the notes")
    ending = data.draw(st.sampled_from(["\n", "\r\n", " \n"]))
    with suppress(kp.InputError):
        assert read(sample, ending.join(lines), folder) == clean
