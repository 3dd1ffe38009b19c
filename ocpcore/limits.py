"""How much a request may ask for. A host changes a limit through its environment variable."""

import os
from dataclasses import dataclass

from ocpcore.errors import InputError
from ocpcore.parameters import Number


@dataclass(frozen=True)
class Limit:
    variable: str
    default: float
    what: str

    @property
    def value(self) -> float:
        setting = Number(self.variable, self.what, self.default, 0, 1e15, "")
        try:
            return float(setting.parse(os.environ.get(self.variable) or self.default))
        except InputError as error:
            raise InputError(f"The environment variable {error}") from None

    def check(self, amount: float, option: str | None = None, request: str = "") -> None:
        """Refuse an amount past the limit, naming the `request` that led to it."""
        if amount > self.value:
            raise InputError(
                f"{request or 'This'} is past a limit: {self.what} would be {amount:.10g}, and at most "
                f"{self.value:.10g} is allowed. The host can raise it with {self.variable}.",
                option,
            )


CELL_SIDE = Limit("OCP_MAX_SIDE", 64, "the cell's side, in ion diameters,")
CELL_DEPTH = Limit("OCP_MAX_DEPTH", 40, "the lattice's depth, in ion diameters,")
IONS = Limit("OCP_MAX_IONS", 10_000, "the number of ions")
SECONDS = Limit("OCP_MAX_SECONDS", 43_200, "the run time, in seconds,")
# Processor time, so that a busy machine refuses no more files than an idle one.
READ_SECONDS = Limit("OCP_MAX_READ_SECONDS", 3.5, "the time to read a file with nothing to show, in seconds,")
RUNS_PER_VISITOR = Limit("OCP_MAX_RUNS_PER_VISITOR", 40, "the number of your runs that are going at once")
STORE_MB = Limit("OCP_MAX_STORE_MB", 1000, "the size of the run store, in MB,")
VISITOR_DATA_MB = Limit("OCP_MAX_DATA_MB_PER_VISITOR", 60, "the size of your measurement files, in MB,")
DATA_MB = Limit("OCP_MAX_DATA_MB", 1000, "the size of all visitors' kept data, in MB,")
DATA_DAYS = Limit("OCP_MAX_DATA_DAYS", 400, "the time since a visitor's last visit, in days,")


def check_settings() -> None:
    """Refuse a limit that the host has mistyped."""
    for limit in globals().values():
        if isinstance(limit, Limit):
            limit.check(0)
