"""One point of a curve from each whole spectrum: Brug's capacitance of the circuit that fits it."""

from dataclasses import replace

import numpy as np

from ocpcore.errors import InputError
from ocpcore.measurements import sizes
from ocpcore.measurements.capacitance.circuit_fit import FEWEST_FREQUENCIES, LOWEST_EXPONENT, fit_circuit
from ocpcore.measurements.capacitance.points import Curve
from ocpcore.measurements.circuit import Circuit
from ocpcore.measurements.digits import rounded, with_error
from ocpcore.measurements.reading_log import ReadingLog
from ocpcore.measurements.series import Spectrum

LOW_EXPONENT = 0.8
_POOR_RMS = 0.05
_LEAST_SHARE = 0.02  # of the impedance at the lowest frequency that must be the electrode's
_MOST_NOTES = 12


def fitted(spectra: list[Spectrum], log: ReadingLog) -> list[Spectrum]:
    """The spectra, each with its circuit if it has enough points for one."""
    log.circuits += len(spectra)
    if log.circuits > sizes.MAX_CIRCUITS:
        raise InputError(f"At most {sizes.MAX_CIRCUITS} spectra are fitted at once. Load fewer.", "extract")
    found = []
    for spectrum in spectra:
        z = spectrum.impedance_ohm_cm2
        # Leads and cables make the highest frequencies inductive, which the circuit cannot be.
        usable = (z.imag < 0) & (np.abs(z) > 1e-30) & (np.abs(z) < 1e30)
        hertz, z = spectrum.frequency_hz[usable], z[usable]
        enough = len(np.unique(hertz)) >= FEWEST_FREQUENCIES
        sound = enough and np.ptp(np.log10(np.abs(z))) < 20 and 2 < hertz.max() / hertz.min() < 1e20
        found.append(replace(spectrum, circuit=fit_circuit(hertz, z) if sound else None))
    return found


def _fault(spectrum: Spectrum) -> str:
    """Why a spectrum gives no capacitance, or nothing."""
    circuit = spectrum.circuit
    if circuit is None:
        return f"a circuit needs both parts of a capacitive impedance at {FEWEST_FREQUENCIES} frequencies or more"
    lowest = spectrum.frequency_hz[-1:]
    electrode = 1 / (circuit.q * (2 * np.pi * lowest[0]) ** circuit.exponent)
    if electrode < _LEAST_SHARE * abs(circuit.impedance(lowest)[0]) or circuit.exponent < LOWEST_EXPONENT + 0.01:
        return f"no blocking electrode shows down to {lowest[0]:g} Hz"
    if not (circuit.relative_error < 1 and circuit.capacitance_uF_cm2 > 0):
        return "the spectrum does not determine the capacitance, whose error passes its value"
    return ""


def curve(spectra: list[Spectrum], log: ReadingLog) -> Curve:
    """For spectra that have been `fitted`, and whose voltages are known."""
    faults = [_fault(spectrum) for spectrum in spectra]
    good = [(one, one.circuit) for one, fault in zip(spectra, faults, strict=True) if one.circuit and not fault]
    if not good:
        raise InputError(f"The circuit fit gives no capacitance: {faults[0]}. Take C at one frequency.", "extract")
    for fault in filter(None, dict.fromkeys(faults)):
        log.warn(f"{faults.count(fault)} of the {len(spectra)} spectra are left out: {fault}.")
    log.note("C = (Q R^(1−α))^(1/α), Brug's capacitance of a constant-phase electrode behind the bulk's R.")
    for spectrum, circuit in good[:_MOST_NOTES]:
        log.note(f"{spectrum.label}: " * (len(spectra) > 1) + described(circuit))
    voltage, temperature, capacitance, error, exponent, rms = np.array(
        [
            (one.voltage_V, one.temperature_K, fit.capacitance_uF_cm2, fit.relative_error, fit.exponent, fit.rms)
            for one, fit in good
        ],
        dtype=float,
    ).T
    among = f" in {{}} of the {len(good)} spectra" * (len(good) > 1)
    if low := int(np.sum(exponent < LOW_EXPONENT)):
        log.warn(
            f"The electrode's exponent is too low{among.format(low)} for a capacitance to mean much: it is "
            f"{'as low as ' * (low > 1)}{exponent.min():.2f}, where a capacitor has 1 and diffusion 0.5."
        )
    if poor := np.count_nonzero(rms > _POOR_RMS):
        log.warn(f"The circuit misses the impedance by up to {rms.max():.0%} (rms){among.format(poor)}.")
    return Curve("", voltage, capacitance, temperature, error * capacitance, exponent)


def described(circuit: Circuit) -> str:
    capacitance = circuit.capacitance_uF_cm2
    arcs = ("no arc", "one arc", "two arcs")[len(circuit.arcs)]
    return (
        f"C = {with_error(capacitance, circuit.relative_error * capacitance)} µF/cm², "
        f"exponent α = {with_error(circuit.exponent, circuit.exponent_error)}, "
        f"R = {rounded(circuit.bulk_resistance)} Ω cm² with {arcs}; "
        f"the residuals are {circuit.rms:.2%} (rms)."
    )
