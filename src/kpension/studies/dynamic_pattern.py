"""Estimates the dynamic model on the built-in people, and rewrites the file of their pattern."""

from kpension.panel.dynamic.pattern import PATTERN_FILE, write_pattern
from kpension.panel.synthetic.sample import sample_careers

if __name__ == "__main__":
    write_pattern(sample_careers(), PATTERN_FILE)
