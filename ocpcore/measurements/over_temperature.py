"""What a set of measurements says about capacitance against temperature."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ocpcore.measurements.series import SAME_BIAS_V, Series


def zero_bias_cut(family: Sequence[Series]) -> Series | None:
    """The points at zero bias of C–V series at several temperatures, as one series over temperature."""
    cuts = [cut for one in family if (cut := _at_zero_bias(one))]
    if not cuts:
        return None
    stems = list(dict.fromkeys(re.sub(r", [\d.]+ K$", "", cut.name) for cut in cuts))
    joined = _joined(stems[0] + f" and {len(stems) - 1} more" * (len(stems) > 1), cuts)
    return joined if joined.over_temperature else None


@dataclass
class _Scan:
    """Points at one bias, which came from spectra or else from tables."""

    parts: list[Series]
    of_spectra: bool

    def takes(self, points: Series, of_spectra: bool) -> bool:
        biases = np.concatenate([part.voltage_V for part in (*self.parts, points)])
        return of_spectra == self.of_spectra and np.ptp(biases) < SAME_BIAS_V

    def joined(self) -> Series:
        first, *others = self.parts
        if not others:
            return first
        return _joined(
            f"{first.name} + {others[0].name if len(others) == 1 else f'{len(others)} more'}", self.parts
        )


def temperature_series(families: Iterable[tuple[Sequence[Series], bool]]) -> list[Series]:
    """All series over temperature. A family is series that were loaded together, and whether they are from spectra.

    One with several temperatures stays apart, as it may be another sample. One with a single temperature would not
    show by itself, so it joins the latest of its kind and bias.
    """
    scans, single = list[_Scan](), list[tuple[Series, bool]]()
    for family, of_spectra in families:
        own = [*(one for one in family if one.over_temperature), *filter(None, [zero_bias_cut(family)])]
        scans += [_Scan([one], of_spectra) for one in own]
        if not own:
            single += [(points, of_spectra) for one in family if (points := _at_one_bias(one))]
    for points, of_spectra in single:
        if scan := next((scan for scan in reversed(scans) if scan.takes(points, of_spectra)), None):
            scan.parts.append(points)
        else:
            scans.append(_Scan([points], of_spectra))
    return [joined for scan in scans if (joined := scan.joined()).over_temperature]


def _at_zero_bias(series: Series) -> Series | None:
    if series.temperature_K is None or series.over_temperature:
        return None
    cut = series.take(np.abs(series.voltage_V) < SAME_BIAS_V)
    return replace(cut, voltage_V=np.zeros(len(cut.voltage_V))) if len(cut.voltage_V) else None


def _at_one_bias(series: Series) -> Series | None:
    if series.temperature_K is not None and np.ptp(series.voltage_V) < SAME_BIAS_V:
        return series
    return _at_zero_bias(series)


def _joined(name: str, parts: Sequence[Series]) -> Series:
    volts = np.concatenate([part.voltage_V for part in parts])
    capacitance = np.concatenate([part.capacitance_uF_cm2 for part in parts])
    kelvins = np.concatenate([np.asarray(part.temperature_K) for part in parts])
    errors = np.concatenate(
        [np.full(len(part.voltage_V), np.nan) if part.error_uF_cm2 is None else part.error_uF_cm2 for part in parts]
    )
    joined = Series(name, volts, capacitance, kelvins, errors if np.isfinite(errors).any() else None)
    return joined.take(np.argsort(kelvins, kind="stable"))
