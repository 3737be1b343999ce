"""What the engine refuses and notes, in Korean."""

import pytest

import kpension as kp
from kpension.files.messages import translated


def refusal_of(call, *arguments, **options):
    with pytest.raises(kp.InputError) as refusal:
        call(*arguments, **options)
    return translated(refusal.value, "ko")


def test_a_members_record_is_named_in_korean():
    korean = refusal_of(
        kp.member_pension, "1975-03", monthly_income=3e6, years=20, first_month="1985-01"
    )
    assert korean == (
        "1985-01부터 20년 납부: "
        "첫 납부월(1985-01)이 제도 시행(1988년) 전이거나 15세가 되기 전입니다"
    )


def test_a_refusal_keeps_the_korean_of_its_advice():
    assert refusal_of(kp.project_fund, "choi2021") == (
        "choi2021: 기반 시나리오(choi2021)에는 기금이 없습니다. current를 기반 시나리오로 쓰십시오"
    )


def test_a_projection_says_what_it_is_and_what_it_passes_over():
    result = kp.project_fund(kp.load_scenario("nabo2019").reform("mine", children=2))
    assert translated(result.note, "ko") == "이 전망은 공표된 수치로 공식 모형을 근사한 것입니다."
    [notice] = result.flows.notices
    assert translated(notice, "ko") == "mine: 재정전망에는 children 키를 반영하지 않습니다."


def test_a_result_keeps_its_notices_and_reasons_in_korean(small_sample, base):
    result = kp.simulate(small_sample, base.reform("mine", qualifying_years=5), members=False)
    notices = [translated(notice, "ko") for notice in result.notices]
    assert notices == [
        "mine: statutory_limits 설정이 없으면 qualifying_years 키는 생애 지표를 바꾸지 않습니다."
    ]
    reasons = [translated(entry.reason, "ko") for entry in result.provenance.set_aside]
    assert "가입기간 10년 미만" in reasons
    assert "under 10 contribution years" in list(result.set_aside["reason"])
