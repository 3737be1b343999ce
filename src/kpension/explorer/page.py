"""The page's HTML: the whole of it, and the two parts that are replaced as the controls move."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from urllib.parse import urlencode

import jinja2
import numpy as np

import kpension as kp
from kpension.explorer import cases, controls, findings, saving
from kpension.explorer.cases import Question
from kpension.explorer.charts import charts
from kpension.explorer.comparing import Comparison
from kpension.explorer.controls import CONTROLS, PRESETS, REFORM_GROUPS, Moves, code_of
from kpension.explorer.outcomes import SAMPLE_PEOPLE, Calculator
from kpension.explorer.say import Say, number
from kpension.files.errors import excerpt
from kpension.files.messages import message, translated
from kpension.scenario.languages import LANGUAGES, Language

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)
_TEMPLATES.filters["code"] = code_of


@dataclass(frozen=True)
class Setup:
    """What the command was given. `options` are those that say whose lives are valued."""

    calculator: Calculator
    lang: Language
    options: Sequence[str] = ()


@dataclass(frozen=True)
class Page:
    """The page as its address describes it. A baseline goes by its place, and never by a path."""

    setup: Setup
    say: Say
    place: int
    moves: Moves

    @classmethod
    def at(cls, query: Mapping[str, str], setup: Setup) -> "Page":
        bases = list(setup.calculator.bases.values())
        places = {str(place): place for place in range(len(bases))}
        code = query.get("baseline", "0")
        if code not in places:
            raise kp.InputError(
                message("{name}: the page offers no '{code}'", name="baseline", code=excerpt(code))
            )
        moves = controls.moves_in(query, bases[places[code]])
        return cls(setup, Say(language_of(query, setup)), places[code], moves)

    @property
    def base(self) -> kp.Scenario:
        return list(self.setup.calculator.bases.values())[self.place]

    @property
    def question(self) -> Question:
        return Question.of(list(self.setup.calculator.bases)[self.place], self.base, self.moves)

    def whole(self) -> str:
        """With its controls, and without results, which it then asks for."""
        say, base = self.say, self.base
        years = np.arange(base.first_projected_year, base.fund.last_year + 1)
        in_hints = {
            "year": controls.usual_start(base),
            "step": number(100 * cases.RATE_STEP),
            "cohorts": cases.COHORTS_A_STEP,
            "fund_return": say.percent(base.setting("fund_return").at(years).mean()),
            "wage_growth": say.percent(base.setting("wage_growth").at(years).mean()),
        }
        return _TEMPLATES.get_template("page.html").render(
            say=say,
            page=self,
            baselines=[each.title(say.lang) for each in self.setup.calculator.bases.values()],
            presets=_presets(say.lang),
            controls=CONTROLS,
            reform_groups=REFORM_GROUPS,
            usual={each.name: controls.usual_value(each.name, base) for each in CONTROLS},
            in_hints=in_hints,
        )

    def results(self, comparison: Comparison) -> str:
        say, base, question = self.say, self.base, comparison.question
        own_careers = self.setup.calculator.own_careers
        query = {"baseline": self.place} | {name: code_of(to) for name, to in self.moves.items()}
        in_korean = ["--lang", "ko"] if say.lang == "ko" else []
        notices = (*comparison.baseline.notices, *comparison.reform.notices)
        return _TEMPLATES.get_template("results.html").render(
            say=say,
            question=question,
            is_exact=comparison.is_exact,
            sample=number(round(SAMPLE_PEOPLE, -2)),
            own_careers=own_careers and translated(own_careers.provenance.source, say.lang),
            baseline=base.title(say.lang),
            answer=findings.answer(comparison, say),
            key_numbers=findings.key_numbers(comparison, say),
            charts=charts(comparison, base.base_year, say),
            changes=translated(comparison.reform.changes, say.lang).splitlines(),
            files={
                saving.file_name(case): f"/save/{saving.file_name(case)}?{urlencode(query)}"
                for case in saving.cases_to_save(question)
            },
            command=saving.command(question, base, [*self.setup.options, *in_korean]),
            discounting=translated(comparison.reform.discounting, say.lang),
            base_year=base.base_year,
            notices=list(dict.fromkeys(translated(notice, say.lang) for notice in notices)),
        )


def language_of(query: Mapping[str, str], setup: Setup) -> Language:
    """That of the address, or else that of the command."""
    return next((lang for lang in LANGUAGES if lang == query.get("lang")), setup.lang)


@cache
def _presets(lang: Language) -> dict[str, dict[str, str]]:
    """By the label of the built-in proposal."""
    return {
        kp.load_scenario(name).title(lang): {key: code_of(value) for key, value in moves.items()}
        for name, moves in PRESETS.items()
    }
