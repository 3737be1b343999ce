"""A made-up register that stands in for the confidential one."""
