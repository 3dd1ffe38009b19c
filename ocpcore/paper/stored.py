"""Results of the paper's simulations that ship with the package, one JSON file for each set."""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

from ocpcore.paper.simulations import SETS
from ocpcore.runs.run import Result
from ocpcore.runs.scheduling.driver import INTERRUPTED, Progress, simulate_all

FORMAT = 1
FOLDER = Path(__file__).parent / "results"


@cache
def results(name: str) -> list[Result]:
    """In the order of the set's simulations."""
    document = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    return [Result(**fields) for fields in document["results"]]


def select(name: str, **parameters: Any) -> list[Result]:
    return [result for result in results(name) if parameters.items() <= result.parameters.items()]


def regenerate(names: Sequence[str], folder: Path, progress: Progress, **options: Any) -> list[str]:
    """Simulate these sets and write their files, each once it is whole. Returns the runs' warnings."""
    warnings: list[str] = []
    done = 0
    for name in names:
        found = simulate_all(
            SETS[name].simulations(),
            precision=SETS[name].precision,
            progress=lambda index, result, before=done: progress(before + index, result),  # type: ignore[misc]
            **options,
        )
        warnings += [f"{name}: {warning}" for result in found for warning in result.warnings]
        if INTERRUPTED in found[-1].warnings:
            return [INTERRUPTED]
        lines = ",\n".join(json.dumps(_rounded(result.to_dict()), separators=(",", ":")) for result in found)
        text = f'{{"format_version":{FORMAT},"results":[\n{lines}\n]}}\n'
        (folder / f"{name}.json").write_text(text, encoding="utf-8")
        done += len(found)
    return warnings


def _rounded(value: Any) -> Any:
    """To six figures, far below the noise, for smaller files. Parameters stay exact."""
    if isinstance(value, dict):
        return {name: item if name == "parameters" else _rounded(item) for name, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return float(f"{value:.6g}") if isinstance(value, float) else value
