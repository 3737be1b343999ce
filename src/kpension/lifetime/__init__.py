"""Discounting each member's flows: present values, the IRR, and their means by cell."""
