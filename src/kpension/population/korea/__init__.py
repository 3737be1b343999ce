"""The built-in people: made-up lives that stand for everyone in Korea.

`people` puts the steps together, and `inputs` reads their figures from `data`.
"""

# 512 men and 512 women of each birth year from 1920, and a few of each earlier one.
KOREA_PEOPLE = 134_208
KOREA_SEED = 0
