"""python build_scripts/dev.py bench [NAME...] prints a Markdown table of targets and times."""

import os
import platform
import subprocess
import sys
from tempfile import TemporaryDirectory

NAMES = (
    "sam_race",
    "battery_race",
    "other_years",
    "real_sites",
    "reading",
    "planning",
    "scale",
    "rate_library",
    "window",
    "frozen",
)
ALONE = "import sys, tests.benchmarks.timing as timing; timing.print_rows(*sys.argv[1:])"


def main():
    names = sys.argv[1:] or NAMES
    if unknown := set(names) - set(NAMES):
        sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose from {', '.join(NAMES)}.")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Target | Measured | Met |\n|---|---|---|---|", flush=True)
    with TemporaryDirectory() as folder:
        os.environ["CHARGEBILL_HOME"] = folder
        for name in names:  # Each in its own process: one's leftovers would slow the next.
            subprocess.run([sys.executable, "-c", ALONE, name, folder], check=True)


main()
