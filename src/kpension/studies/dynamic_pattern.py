"""Estimates the dynamic model on the built-in people, and rewrites the file of their pattern."""

from kpension.panel.dynamic.pattern import PATTERN_FILE, write_pattern
from kpension.population.korea.people import korean_careers

if __name__ == "__main__":
    write_pattern(korean_careers(), PATTERN_FILE)
