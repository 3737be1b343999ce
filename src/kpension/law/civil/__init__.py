"""The Government Employees Pension Act (공무원연금법), as KDI (2016) models it.

KDI (2016) is Lee, Choi and Kim, 공적연금 재정추계모형 개발, Research Monograph 2016-04. "Act" cites
the articles as Act 15523 numbers them, which is the full revision of 2018.

The data beside each formula is the law of 2009, and `amendments` has each part of the reform of
2015. A formula takes the law and the year at which to read it. It works on one member's numbers
and on arrays alike. Pay is standard monthly income (기준소득월액), in won or in multiples of
members' mean. Service runs from the start of the year `hired` to the start of `exit_year`.
"""
