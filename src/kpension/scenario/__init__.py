"""A scenario is a law, an economy and a mortality; a reform is a change to one."""
