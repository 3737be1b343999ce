import pytest


def known_miss(reason):
    """For a published figure that we do not reproduce. Reproducing it, or any error, fails."""
    return pytest.mark.xfail(reason=reason, raises=AssertionError, strict=True)
