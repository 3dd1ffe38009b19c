"""Curves from a small-signal measurement: a capacitance, or an impedance in any of its forms."""

from dataclasses import replace

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.capacitance import brug, conditions, forms, spectra
from ocpcore.measurements.capacitance.columns import Columns
from ocpcore.measurements.capacitance.forms import FORMS
from ocpcore.measurements.capacitance.guards import SAY_COLUMNS, label
from ocpcore.measurements.capacitance.layout import Layout, Source
from ocpcore.measurements.capacitance.points import Curve, is_one_bias
from ocpcore.measurements.series import Question, Spectrum
from ocpcore.measurements.tables.roles import ROLES
from ocpcore.units import Floats


class Signal:
    """One source's capacitance in every row, with the frequency and the impedance where they are known."""

    def __init__(self, columns: Columns, layout: Layout, source: Source, rows: np.ndarray) -> None:
        self.columns, self.log, self.source = columns, columns.log, source
        self._layout = layout
        self._unit = columns.unit(source.value, source.role) if ROLES[source.role].quantity else None
        value = columns.values(source.value, source.role, self._unit)
        self.rows = columns.usable(rows, source.value, value, source.role)
        self.frequency = conditions.frequencies(columns, layout.shared.get("frequency"))
        parts = self._parts(value)
        # Only a column of frequencies, or an impedance, makes the table a spectrum.
        self.is_spectrum = "frequency" in layout.shared or not FORMS[next(iter(parts))].scales
        if self.frequency is not None:
            columns.leave_out(self.rows & ~np.isfinite(self.frequency), "no usable frequency")
            columns.leave_out(self.rows & (self.frequency <= 0), "at 0 Hz, so no impedance was measured")
            self.rows = self.rows & np.isfinite(self.frequency) & (self.frequency > 0)
        omega = np.ones(len(value)) if self.frequency is None else 2 * np.pi * self.frequency
        thickness = columns.thickness_cm() if any(FORMS[role].needs_thickness for role in parts) else 1.0
        self.impedance = forms.impedance(parts, omega, thickness)
        # A capacitance that is used as it stands keeps its every digit, and its sign.
        self.direct = "cs" in parts or parts.keys() == {"cp"}
        if not self.direct:
            self._check_sign()
            self.log.note("C = −1/(2πf Im Z).")
        self.capacitance = value if self.direct else -1e6 / (omega * self.impedance.imag)

    def _parts(self, value: Floats) -> dict[str, Floats]:
        """The one or two columns that fix the impedance, by role, the leading one first."""
        columns, source = self.columns, self.source
        role, partner, other = source.role, source.partner, source.partner_role
        name = label(columns.table, source.value)
        if role == "capacitance":
            role = "cp" if partner is not None and FORMS[other].part == "G" else "cs"
        if not FORMS[role].scales:
            if "frequency" not in self._layout.shared:
                self.log.offer("frequency_hz", columns.settings.frequency_hz)
            if self.frequency is None:
                raise Question("The file does not say at which frequency it was measured.", "frequency_hz")
        remedy = "Export D, G or R with it."
        if partner is not None and not FORMS[other].scales and "frequency" not in self._layout.shared:
            self.log.offer("frequency_hz", columns.settings.frequency_hz)
            if self.frequency is None:
                remedy = f"Give the frequency, and {label(columns.table, partner)} corrects it."
                partner = None
        parts = {role: value}
        if partner is not None and (columns.has_numbers(partner) or FORMS[role].part == "|Z|"):
            parts[other] = columns.values(partner, other)
            if FORMS[role].part != "X":
                self.rows = columns.usable(self.rows, partner, parts[other], other)
            elif source.role == "capacitance" and other != "z_real":
                self.log.warn(f"The heading of {name} says neither series nor parallel; it is taken as series.")
        elif FORMS[role].part == "B":
            self.log.warn(
                f"The parallel capacitance from {name} is used alone. It is too small wherever the bulk's "
                f"resistance matters. {remedy}"
            )
        return parts

    def _check_sign(self) -> None:
        """Some programs head −Im Z as Z″. A column of phases gives that away."""
        if self.source.role != "z_imag" or not (self.impedance.imag[self.rows] > 0).all():
            return
        column = self._layout.shared.get("phase")
        if column is not None and (self.columns.as_written(column) * self._sign(column) < 0)[self.rows].all():
            name = label(self.columns.table, self.source.value)
            self.log.warn(f"The phase is that of a capacitor, so {name} is taken to hold −Im Z.")
            self.impedance = self.impedance.conjugate()

    def _sign(self, column: int) -> int:
        return self.columns.table.headings[column].sign

    def curve(self, name: str, rows: np.ndarray, voltage: Floats | None, temperature: Floats) -> Curve | None:
        """The points of these rows, which make one named series."""
        circuit = self.columns.answers.extract == "circuit"
        if not self.is_spectrum or self.frequency is None:
            if circuit:
                self.log.note("No circuit is fitted, as the file is a curve and not a spectrum.")
            return self._points(rows, self._plain_voltage(rows, voltage), temperature)
        if not self.direct and not (self.impedance.imag[rows] < 0).any():
            raise Question(
                "Im Z ≥ 0 in every row: the sample is inductive, or the column has the other sign. "
                f"For the latter, as -Zimag or -phase: {SAY_COLUMNS}",
                "columns",
            )
        self._refuse_unmarked_sweep(rows, voltage, temperature)
        groups, found = self._spectra(name, rows, voltage, temperature)
        shown = len(self.log.spectra)
        self.log.spectra += found  # now, since they help to answer the questions that follow
        if found:
            self.log.offer("extract")
        if not circuit:
            rows = conditions.at_chosen_frequency(self.columns, self.frequency, rows)
            hertz = float(self.frequency[rows][0])
            self.log.spectra[shown:] = found = [replace(one, chosen_hz=hertz) for one in found]
        elif not found:
            raise InputError("A circuit needs a spectrum, and the file has one frequency at each bias.", "extract")
        volts = conditions.biases(self.columns, voltage, rows)
        found = [replace(one, voltage_V=_middle(volts[own])) for one, own in zip(found, groups, strict=True)]
        self.log.spectra[shown:] = found = brug.fitted(found, self.log) if circuit else found
        if circuit:
            self.log.frequencies_hz.update(self.frequency[rows].tolist())
            return replace(brug.curve(found, self.log), lone_spectrum=len(found) == 1)
        spectra.judge_plateau(found, hertz, self.log)
        curve = self._points(rows, volts, temperature)
        return curve and replace(curve, lone_spectrum=is_one_bias(volts[rows]), frequency_hz=hertz)

    def _refuse_unmarked_sweep(self, rows: np.ndarray, voltage: Floats | None, temperature: Floats) -> None:
        """One given frequency must not be put on the rows of a spectrum whose own were not recognised."""
        if "frequency" in self._layout.shared or rows.sum() < 3 or np.ptp(temperature[rows]) > 0:
            return
        reactance = np.abs(self.impedance.imag[rows])
        if (voltage is None or is_one_bias(voltage[rows])) and reactance.max() > 2 * reactance.min():
            raise Question(
                "At one bias the impedance changes from row to row, as in a spectrum, but no column is headed as "
                f"a frequency. {SAY_COLUMNS}",
                "columns",
            )

    def _plain_voltage(self, rows: np.ndarray, voltage: Floats | None) -> Floats:
        if voltage is not None:
            if self.columns.answers.bias_v is not None:
                self.log.warn("The given bias is not used, as the file is a curve and not a spectrum.")
            return voltage
        if self.columns.answers.bias_v is None and self.columns.settings.bias_v is None:
            self.log.offer("bias_v", 0.0)
            self.log.warn("The file names no voltage, so it is taken to be at zero bias.")
            return np.zeros(len(rows))
        return conditions.biases(self.columns, None, rows)

    def _spectra(
        self, name: str, rows: np.ndarray, voltage: Floats | None, temperature: Floats
    ) -> tuple[list[np.ndarray], list[Spectrum]]:
        """The first few hundred spectra, and the rows of each."""
        assert self.frequency is not None
        own, volts = np.flatnonzero(rows), np.full(len(rows), np.nan) if voltage is None else voltage
        hertz = self.frequency[own]
        if hertz.max() <= hertz.min() * (1 + conditions.SAME_FREQUENCY):
            return [], []
        groups = [own[each] for each in spectra.separate(hertz, volts[own], temperature[own])[: sizes.MAX_SERIES]]
        return groups, [
            Spectrum(
                name, self.frequency[each], self.impedance[each], _middle(volts[each]), _middle(temperature[each])
            )
            for each in groups
        ]

    def _points(self, rows: np.ndarray, voltage: Floats, temperature: Floats) -> Curve | None:
        if not self.direct:
            inductive = rows & ~(self.impedance.imag < 0)
            self.columns.leave_out(inductive, "Im Z ≥ 0: inductive, so it has no capacitance")
            rows = rows & ~inductive
        if not rows.any():
            return None
        spectra.judge_phase(self.impedance[rows], self.log)
        curve = Curve.of(voltage, self.capacitance, temperature)
        if "exponent" in self._layout.shared:
            curve = replace(curve, exponent=self.columns.as_written(self._layout.shared["exponent"]))
        return replace(curve, error=self._errors(curve.error)).take(rows)

    def _errors(self, unknown: Floats) -> Floats:
        column = self.source.error
        if column is None or not self.direct or not self.columns.has_numbers(column):
            return unknown
        unit = self.columns.table.headings[column].unit or self._unit
        self.log.note(f"The error of C is from {label(self.columns.table, column)}, in {unit}.")
        if unit and unit.quantity == "share":
            errors = self.columns.as_written(column) * unit.factor * np.abs(self.capacitance)
        else:
            errors = self.columns.values(column, "error", unit)
        return np.where(np.isfinite(errors) & (errors > 0), errors, np.nan)


def _middle(values: Floats) -> float | None:
    known = np.sort(values[np.isfinite(values)])
    return float(known[len(known) // 2]) if len(known) else None
