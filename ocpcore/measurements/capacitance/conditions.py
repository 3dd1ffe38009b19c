"""The frequency and the bias at which a table's rows were measured."""

import numpy as np

from ocpcore.measurements.capacitance.columns import Columns
from ocpcore.measurements.capacitance.points import is_one_bias
from ocpcore.measurements.series import SAME_BIAS_V, Question

# Wide enough for any frequency inside a spectrum of three points a decade.
_FARTHEST_RATIO = 1.5
# Instruments report the same nominal frequency with a little jitter.
SAME_FREQUENCY = 0.002
_MAX_CHOICES = 200


def frequencies(columns: Columns, column: int | None) -> np.ndarray | None:
    """Each row's frequency: from its column, from the file's settings, or as given."""
    if column is not None:
        return columns.values(column, "frequency")
    frequency = columns.settings.frequency_hz or columns.answers.frequency_hz
    return np.full(len(columns.rows), frequency) if frequency else None


def at_chosen_frequency(columns: Columns, frequency: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """The usable rows at the measured frequency nearest to the one asked for."""
    measured = np.unique(frequency[usable])
    columns.log.frequencies_hz.update(measured.tolist())
    wanted = columns.answers.frequency_hz
    low, high = measured[0], measured[-1]
    single = high <= low * (1 + SAME_FREQUENCY)
    held = f"only {low:g} Hz" if single else f"{len(measured)} frequencies, from {low:g} to {high:g} Hz"
    if not single:
        columns.log.offer("frequency_hz")
    if wanted is None and not single:
        raise Question(
            f"The file holds {held}. Choose one, or extract C by a circuit fit.",
            "frequency_hz",
            frequency_choices(measured),
        )
    distance = np.abs(np.log(measured) - np.log(wanted or low))
    nearest = measured[distance.argmin()]
    if distance.min() > np.log(_FARTHEST_RATIO):
        reason = f"Nothing was measured near {wanted:g} Hz. The file holds {held}; {nearest:g} Hz is nearest."
        raise Question(reason, "frequency_hz", frequency_choices(measured))
    why = "the only one measured" if single else f"the nearest to {wanted:g} Hz of the {len(measured)} measured"
    columns.log.note(f"The frequency is {nearest:g} Hz, {why}.")
    return usable & (np.abs(frequency / nearest - 1) <= SAME_FREQUENCY)


def frequency_choices(measured: np.ndarray) -> list[str]:
    return list(dict.fromkeys(f"{each:g}" for each in measured[:: len(measured) // _MAX_CHOICES + 1]))


def biases(columns: Columns, measured: np.ndarray | None, rows: np.ndarray) -> np.ndarray:
    """Each row's voltage. A measured one comes before a setting, which may be against open circuit."""
    settings, log, given = columns.settings, columns.log, columns.answers.bias_v
    if measured is not None and not is_one_bias(measured[rows]):
        if given is not None:
            log.warn("The given bias is not used, as the file holds several voltages.")
        return measured
    log.offer("bias_v", settings.bias_v if measured is None else float(measured[rows].mean()))
    if given is not None:
        instead = "" if measured is None else f" The file has {measured[rows].mean():.4g} V."
        log.note(f"The bias is {given:g} V, as given.{instead}")
        return np.full(len(rows), given)
    if measured is not None:
        log.note(f"The bias is {measured[rows].mean():.4g} V, as recorded with the data.")
        if settings.instrument.bias_note:
            log.note(settings.instrument.bias_note)
        return measured
    if settings.bias_v is None:
        raise Question(
            "The file does not record its bias. Give it in volts: one for each file, or one for all.", "bias_v"
        )
    log.note(f"The bias is {settings.bias_v:g} V, from the file's settings.")
    if abs(settings.open_circuit_v or 0) > SAME_BIAS_V:
        log.warn(
            f"The set bias may be relative to the open-circuit potential of {settings.open_circuit_v:g} V. "
            "If so, give the true bias."
        )
    return np.full(len(rows), settings.bias_v)
