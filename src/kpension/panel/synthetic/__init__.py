"""A made-up register that stands in for the confidential one."""

# The size of the study's sample.
SAMPLE_PEOPLE = 144_340
SAMPLE_SEED = 2021
