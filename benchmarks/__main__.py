"""Runs the benchmarks that are named, or all of them, and prints a Markdown table."""

import importlib
import sys

from benchmarks.harness import report

NAMES = (
    "theory",
    "lattice",
    "sliders",
    "liquid",
    "scaling",
    "reading",
    "repaint",
    "dragging",
    "film",
    "hands_on",
    "heavy",
    "fits",
    "classroom",
)

if __name__ == "__main__":
    report("Work", "Measured", "Target")
    report("---", "---", "---")
    for name in sys.argv[1:] or NAMES:
        importlib.import_module(f"benchmarks.{name}").main()
