"""Time and memory to read a file, and how they grow with its length; refusing junk; fitting a circuit."""

import io
import string
import tracemalloc
from contextlib import suppress
from functools import partial

import numpy as np
import openpyxl

from benchmarks.harness import median_seconds, report
from ocpcore import InputError
from ocpcore.measurements.isolation import parent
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


def _spectra(count: int) -> bytes:
    """Synthetic: 50 frequencies at each bias."""
    hertz = np.tile(np.geomspace(1e5, 1, 50), count // 50)
    rows = zip(np.arange(count) // 50 * 0.01, hertz, -1e4 / hertz, strict=True)
    lines = (f"{volts:.3f},{frequency:.6g},50,{ohms:.6g}" for volts, frequency, ohms in rows)
    return "\n".join(["E (V),f (Hz),Zreal (ohm cm2),Zimag (ohm cm2)", *lines]).encode()


def _junk() -> list[bytes]:
    """Files just within the size limit."""
    generator, size, rows = np.random.default_rng(0), 19_500_000, 195_000
    files = [generator.bytes(size)]
    for letters in string.printable[:95], "abcdefg  ", "0123456789,", "0123456789,.-e ;", '"a1,', "äöüµ ,1":
        text = generator.choice(np.frombuffer(letters.encode("cp1252"), np.uint8), size)
        text[100::101] = ord("\n")
        files.append(text.tobytes())
    log = b"2026-01-01 12:00:00 INFO worker 3 took 17 ms to do something or other with a thing of some kind\n"
    return [*files, log * rows, b'{"a": 1, "b": [1, 2, 3], "c": "some text, and more of it", "d": 1.5},\n' * rows]


def _refuse(content: bytes) -> None:
    with suppress(InputError):
        read([("junk.txt", content)])
        raise AssertionError("junk was read")


def _circuit(generator: np.random.Generator) -> None:
    """A synthetic solid with two arcs. Its noise is new each time, or the fit would come from the cache."""
    s = 2j * np.pi * (hertz := np.geomspace(1e6, 0.03, 42))
    z = 1 / (1 / 2e5 + 1e-11 * s**0.9) + 1 / (1 / 8e5 + 2e-10 * s**0.85) + 1 / (3e-6 * s**0.6)
    z *= 1 + 0.005 * generator.normal(size=(42, 2)) @ [1, 1j]
    rows = "".join(f"{f:g},{one.real:g},{one.imag:g}\n" for f, one in zip(hertz, z, strict=True))
    read([("solid", f"f (Hz),Zreal (ohm),Zimag (ohm)\n{rows}".encode())], extract="circuit", area_cm2=1, bias_v=0)


def _read_anew(content: bytes) -> None:
    parent._recent.clear()  # or a workbook's second reading would come from memory
    read([("data", content)], frequency_hz=100)


def _cost(content: bytes) -> tuple[float, float]:
    """Seconds and peak megabytes, from separate runs, as tracing memory slows the work."""
    work = partial(_read_anew, content)
    seconds = median_seconds(work, repeats=3)
    tracemalloc.start()
    work()
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return seconds, peak / 1e6


def main() -> None:
    for kind, make in (("CSV", _csv), ("spectra", _spectra), ("xlsx", _xlsx)):
        costs = zip(("time", "peak memory"), ("s", "MB"), _cost(make(SHORT)), _cost(make(LONG)), strict=True)
        for what, unit, short, long in costs:
            report(
                f"Read {SHORT:,} and {LONG:,} rows of {kind}: {what}",
                f"{short:.3g} and {long:.3g} {unit}, ×{long / short:.1f}",
                f"about ×{LONG // SHORT}",
            )
    slowest = max(median_seconds(partial(_refuse, content), repeats=1) for content in _junk())
    sound = median_seconds(partial(read, [("data", _csv(200_000))]), repeats=1)
    report(
        "Refuse the slowest of nine junk files", f"{slowest:.2g} s, ×{slowest / sound:.1f} the longest CSV", "2 s"
    )
    seconds = median_seconds(partial(_circuit, np.random.default_rng(0)))
    report("Read a spectrum of 42 frequencies and fit two arcs", f"{seconds:.2g} s", "0.2 s")


if __name__ == "__main__":
    main()
