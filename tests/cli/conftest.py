import pytest

import kpension as kp


@pytest.fixture
def few_people(monkeypatch, small_sample):
    monkeypatch.setattr(kp, "sample_careers", lambda: small_sample, raising=False)
