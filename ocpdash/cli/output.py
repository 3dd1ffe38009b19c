"""Results to standard output; progress and warnings to standard error."""

import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import typer
from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

from ocpcore import InputError, Result
from ocpcore.runs.run import completion, cpu_seconds_left, duration
from ocpcore.runs.scheduling import driver
from ocpcore.table import Table


def print_csv(table: Table) -> None:
    table.to_csv(sys.stdout, index=False, float_format="%.10g", lineterminator="\n")


def print_json(document: dict[str, Any]) -> None:
    print(json.dumps(document, indent=1, allow_nan=False))
    finish(document["warnings"])


def finish(warnings: Iterable[str]) -> None:
    """Show the warnings, and after Ctrl-C exit as an interrupted program does."""
    distinct = list(dict.fromkeys(warnings))
    for warning in distinct:
        print(f"Warning: {warning}", file=sys.stderr)
    if driver.INTERRUPTED in distinct:
        raise typer.Exit(130)


@contextmanager
def file_errors(path: Path, option: str | None = None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"{path} cannot be used: {error.strerror or error}.", option) from None


@contextmanager
def progress_bar(precisions: list[float]) -> Iterator[driver.Progress]:
    """One bar for some runs. Without a terminal, one line for each run that finishes."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}"), BarColumn(), TimeElapsedColumn()
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Starting", total=len(precisions))
        begun: dict[int, tuple[float, float]] = {}

        def time_left(index: int, result: Result) -> str:
            then, cpu_then = begun.setdefault(index, (time.monotonic(), result.sampling_cpu_seconds))
            done, left = result.sampling_cpu_seconds - cpu_then, cpu_seconds_left(result, precisions[index])
            if not result.moves:  # the compiler's time does not count
                del begun[index]
            return f", about {duration(left / done * (time.monotonic() - then))} left" if left and done > 2 else ""

        def show(index: int, result: Result) -> None:
            error = "not known yet" if result.relative_error is None else f"{result.relative_error:.1%}"
            text = f"Run {index + 1} of {len(precisions)}: error {error}{time_left(index, result)}"
            bar.update(task, completed=index + completion(result, precisions[index]), description=text)
            if result.converged and not console.is_terminal:
                print(text, file=sys.stderr)

        yield show
