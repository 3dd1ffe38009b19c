"""Numbers for people: no more digits than their error supports, and no e+02."""

import math

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_MOST_FIGURES = 5


def _power(value: float) -> int:
    """The power of ten to write beside a value, or 0 if it reads well without."""
    power = math.floor(math.log10(abs(value))) if value else 0
    return 0 if -5 < power < 6 else power


def _fixed(value: float, decimals: int) -> str:
    return f"{round(value, decimals) + 0:.{max(decimals, 0)}f}".replace("-", "−")


def _times(power: int) -> str:
    return f"×10{str(power).translate(_RAISED)}"


def rounded(value: float, figures: int = 3) -> str:
    if not value or not math.isfinite(value):
        return f"{value:g}".replace("inf", "∞")
    value = float(f"{value:.{figures}g}")
    if power := _power(value):
        return rounded(value / 10.0**power, figures) + _times(power)
    text = _fixed(value, figures - 1 - math.floor(math.log10(abs(value))))
    return text.rstrip("0").rstrip(".") if "." in text else text


def with_error(value: float, error: float) -> str:
    """The error has two figures if it begins with 1 or 2, and otherwise one. The value ends at the same place."""
    if not (math.isfinite(value) and 10.0**-_MOST_FIGURES * abs(value) < error < math.inf):
        return rounded(value, _MOST_FIGURES)
    if power := _power(max(abs(value), error)):
        return f"({with_error(value / 10.0**power, error / 10.0**power)}){_times(power)}"
    place = math.floor(math.log10(error))
    decimals = -place + (error < 2.95 * 10.0**place)
    return f"{_fixed(value, decimals)} ± {_fixed(error, decimals)}"
