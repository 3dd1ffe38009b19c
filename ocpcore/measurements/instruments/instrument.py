"""What sets one instrument's files apart."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ocpcore.measurements.tables.lines import Lines

NUMBER = r"([-+]?[\d.,]{1,20}(?:e[-+]?\d{1,3})?)"


@dataclass(frozen=True)
class Instrument:
    """Patterns are sought in lower-case lines whose cells are joined by single spaces.

    `mark` finds a remark or a heading that only this instrument writes. `stated` gives, for a field of
    `Settings`, a pattern whose group is the number, and the factor to that field's unit. `unitless` lists the
    quantities that it writes in SI units without naming them. `voltage` matches the heading of the bias among
    several voltages. `repair` rewrites a sheet whose table has no ordinary header, and leaves any other alone.
    """

    name: str
    mark: str
    stated: Mapping[str, tuple[str, float]] = field(default_factory=dict)
    unitless: tuple[str, ...] = ("voltage", "frequency", "impedance")
    voltage: str = ""
    repair: Callable[[Lines], Lines] | None = None
    # A column of zeros means that the bias was not recorded.
    zero_bias_is_blank: bool = False
    # A remark that matches this means that the set bias was not applied.
    bias_unused: str = ""
    bias_note: str = ""
    # A temperature outside this range, in K, comes from an input with no probe on it.
    probe_kelvins: tuple[float, float] = (0.0, 1e7)


UNKNOWN = Instrument("", "", unitless=())
