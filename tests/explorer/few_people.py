"""kpension with the tests' few Koreans. Each worker imports this again, and so has them too."""

import signal
from functools import cache

from kpension.cli import main
from kpension.population.korea import people

people._usual_people = cache(lambda: people.korean_careers(people=5000, seed=5))

if __name__ == "__main__":
    # A shell starts a background job, as these tests may be, with Ctrl-C ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    main()
