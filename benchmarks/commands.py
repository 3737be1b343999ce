"""The main job and the help, from start to exit, against Python loading pandas and no more."""

import sys
import tempfile

from measuring import KPENSION, measured, verdict


def main() -> None:
    bare = measured(sys.executable, "-c", "import pandas")
    print(f"Importing pandas alone: {bare.seconds:.2f} s, {bare.peak_mib:,.0f} MiB")
    verdict("kpension --help", measured(*KPENSION, "--help").seconds, "s", "at most", 1)
    with tempfile.TemporaryDirectory() as folder:
        run = measured(*KPENSION, "run", "--out", folder)
    verdict("kpension run", run.seconds, "s", "at most", 7)
    verdict("kpension run", run.peak_mib, "MiB", "at most", 1024)


if __name__ == "__main__":
    main()
