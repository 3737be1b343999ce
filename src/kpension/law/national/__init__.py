"""The National Pension Act (국민연금법). "Act" cites it, and "Decree" its Enforcement Decree.

The data beside each formula is the Act before its reform of 2025, and `amendments` has the rest.
Act 8541 is its full revision of 2007.

A formula takes the law and the date at which to read it. It works on one member's numbers and on
arrays alike. Amounts are monthly unless it says otherwise, in won or in multiples of the A value.
"""

# The scheme began on 1988-01-01 (Act 3902).
FIRST_YEAR = 1988
