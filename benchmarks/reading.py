"""Time and memory to read a file, and how they grow with its length."""

import io
import tracemalloc
from functools import partial

import numpy as np
import openpyxl

from benchmarks.harness import median_seconds, report
from ocpcore.measurements.reader import read

HEADER = ("Voltage (V)", "Capacitance (µF/cm²)")
SHORT, LONG = 10_000, 100_000


def _points(count: int) -> list[list[float]]:
    voltage = np.linspace(-2, 2, count)
    return np.column_stack([voltage, 20 + 5 * np.cos(voltage)]).round(6).tolist()


def _csv(count: int) -> bytes:
    return "\n".join(",".join(map(str, row)) for row in [HEADER, *_points(count)]).encode()


def _xlsx(count: int) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [HEADER, *_points(count)]:
        sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def _cost(content: bytes) -> tuple[float, float]:
    """Seconds and peak megabytes, from separate runs, as tracing memory slows the work."""
    work = partial(read, [("data", content)])
    seconds = median_seconds(work, repeats=3)
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> None:
    for kind, make in (("CSV", _csv), ("xlsx", _xlsx)):
        costs = zip(("time", "peak memory"), ("s", "MB"), _cost(make(SHORT)), _cost(make(LONG)), strict=True)
        for what, unit, short, long in costs:
            report(
                f"Read {SHORT:,} and {LONG:,} rows of {kind}: {what}",
                f"{short:.3g} and {long:.3g} {unit}, ×{long / short:.1f}",
                f"about ×{LONG // SHORT}",
            )


if __name__ == "__main__":
    main()
