"""The released name of the command `python -m kpension.population.schedules`."""

from kpension.population.schedules import main

if __name__ == "__main__":
    main()
