"""What a set of measurements says about capacitance against temperature."""

import re
from collections.abc import Sequence

import numpy as np

from ocpcore.measurements.series import SAME_BIAS_V, Series


def zero_bias_cut(family: Sequence[Series]) -> Series | None:
    """The points at zero bias of C–V series at several temperatures, as one series over temperature."""
    cuts = [
        cut
        for one in family
        if one.temperature_K is not None and not one.over_temperature
        if len((cut := one.take(np.abs(one.voltage_V) < SAME_BIAS_V)).voltage_V)
    ]
    if not cuts:
        return None
    errors = [np.full(len(cut.voltage_V), np.nan) if cut.error_uF_cm2 is None else cut.error_uF_cm2 for cut in cuts]
    kelvins = np.concatenate([np.asarray(cut.temperature_K) for cut in cuts])
    order = np.argsort(kelvins, kind="stable")
    stems = list(dict.fromkeys(re.sub(r", [\d.]+ K$", "", cut.name) for cut in cuts))
    stem = stems[0] + f" and {len(stems) - 1} more" * (len(stems) > 1)
    capacitance, error = np.concatenate([cut.capacitance_uF_cm2 for cut in cuts]), np.concatenate(errors)
    joined = Series(stem, np.zeros(len(order)), capacitance, kelvins, error if np.isfinite(error).any() else None)
    return joined.take(order) if joined.over_temperature else None
