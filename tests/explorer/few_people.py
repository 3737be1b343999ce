"""kpension with the tests' few Koreans. Each worker imports this again, and so has them too."""

from functools import cache

from kpension.cli import main
from kpension.population.korea import people

people._usual_people = cache(lambda: people.korean_careers(people=5000, seed=5))

if __name__ == "__main__":
    main()
