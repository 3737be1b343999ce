"""The fund along random paths: how much each thing varies, the draws, and what they lead to."""

from kpension.experiments.stochastic.paths import FundPaths, simulate_fund

__all__ = ["FundPaths", "simulate_fund"]
