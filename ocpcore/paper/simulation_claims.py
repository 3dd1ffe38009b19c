"""The numbers that the paper finds by simulation, beside those of our stored results."""

import math
from collections.abc import Iterator

import numpy as np

from ocpcore.paper import stored, studies
from ocpcore.paper.claim import Claim
from ocpcore.paper.simulations import GROUND_STATE_DENSITIES, LATTICE_KELVINS
from ocpcore.runs.run import Result
from ocpcore.simulation.base import Row
from ocpcore.units import IMAGE_VOLTAGE

PAPERS_COLD_LIMIT = 7  # C(0)/C_H at T = 0 and Na³ = 0.01


def _zero(result: Result) -> tuple[float, float]:
    assert result.zero_voltage
    return result.zero_voltage["capacitance_over_helmholtz"], result.zero_voltage["error"]


def _measured(row: Row) -> tuple[float, float]:
    return row["value"], row["error"]


def _ratio(top: tuple[float, float], bottom: tuple[float, float]) -> tuple[float, float]:
    return top[0] / bottom[0], top[0] / bottom[0] * math.hypot(top[1] / top[0], bottom[1] / bottom[0])


def _percent_apart(top: tuple[float, float], bottom: tuple[float, float]) -> tuple[float, float]:
    value, error = _ratio(top, bottom)
    return 100 * abs(value - 1), 100 * error


def peak(result: Result) -> tuple[float, float]:
    """The largest C/C_H of a simulated curve, and its error."""
    best, system = max(result.curve, key=lambda point: point["capacitance_uF_cm2"]), result.system
    limit = system.helmholtz * system.units.uF_cm2
    return best["capacitance_uF_cm2"] / limit, best["error_uF_cm2"] / limit


def lattice() -> Iterator[Claim]:
    for result in stored.results("protocol"):
        what = (
            f"Moves accepted (%) at Na³ = {result.parameters['density']:g}, {result.parameters['temperature']:g} K"
        )
        yield Claim("V", what, 25, 100 * result.details["acceptance"], margin=15)
    for kelvin in LATTICE_KELVINS:
        series = studies.FINITE_SIZE.summary(stored.results(f"finite-size-{kelvin}"))["series"]
        for slab, cube in zip(series[::2], series[1::2], strict=True):
            slabs, cubes = _measured(slab["limit"]), _measured(cube["limit"])
            smallest, case = slab["points"][0], f"{kelvin} K, {slab['sums']}"
            apart = _percent_apart(slabs, (smallest["capacitance_over_helmholtz"], smallest["error"]))
            yield Claim("V", f"C(0) at L → ∞ against L = 40 Å (%), {case}", 16, *apart, relation="≤")
            yield Claim("V", f"C(0) at L → ∞, cubes over slabs, {case}", 1, *_ratio(cubes, slabs))
    for density in GROUND_STATE_DENSITIES:
        limit = studies.GROUND_STATE.summary(stored.results(f"ground-state-{density}"))["limit"]
        stated, margin = (PAPERS_COLD_LIMIT, 0) if density == 0.01 else (6.5, 1)
        what = f"2C(0,0)/C_H from the energy, Na³ = {density}"
        yield Claim("V", what, stated, *_measured(limit), margin=margin)
    for result in stored.results("pinned-ion"):
        what = f"Screening range of a pinned ion (a), {result.parameters['sums']}"
        yield Claim("V", what, 4.5, *_measured(result.details["range"]))


def liquids() -> Iterator[Claim]:
    sizes = stored.results("liquid-size")
    limit = studies.extrapolate([1 / r.parameters["side"] for r in sizes], *zip(*map(_zero, sizes), strict=True))
    papers = next(result for result in sizes if result.parameters["side"] == 20)
    assert limit
    apart = _percent_apart(_measured(limit), _zero(papers))
    yield Claim("VI", "C(0) at L → ∞ against L = 40 Å (%), A/a = 2, ewald", 18, *apart, relation="≤")
    for ratio, density in ((4, 0.01), (2, 0.1)):
        liquid = stored.select("liquid-temperature", size_ratio=ratio, temperature=1200)[0]
        lattice = stored.select("lattice-temperature", density=density, temperature=1200, sums="ewald")[0]
        yield Claim(
            "Fig. 11",
            f"C(0) of A/a = {ratio} over the lattice's at Na³ = {density}, 1200 K, ewald",
            1,
            *_ratio(_zero(liquid), _zero(lattice)),
        )
    for result in stored.results("liquid-interface"):
        states = result.charge_states[::-1]  # by rising potential
        excess, potential = ([state[name] for state in states] for name in ("excess_cations", "potential"))
        voltage = (np.array(potential) - np.interp(0, excess[::-1], potential[::-1])) / IMAGE_VOLTAGE
        for at, species, stated in (
            (0.5, "anion", 35),
            (0.5, "cation", 0.2),
            (-0.5, "anion", 3),
            (-0.5, "cation", 28),
        ):
            covered = 100 * float(np.interp(at, voltage, [state[f"{species}_coverage"] for state in states]))
            yield Claim(
                "Fig. 12",
                f"Coverage (%) by {species}s within a/4 of the metal at V/V_im = {at}, {result.parameters['sums']}",
                stated,
                covered,
            )
    for result in stored.results("trivalent"):
        yield Claim("Fig. 13", f"Largest C/C_H, {result.parameters['sums']}", 1, *peak(result), relation="≥")
    for result in stored.results("salt"):
        molarity = result.parameters["molarity"]
        yield Claim(
            "Fig. 14",
            f"Largest C/C_H of {molarity:g} M LaCl₃, {result.parameters['sums']}",
            {0.5: 2.0, 1.5: 2.3}[molarity],
            *peak(result),
        )
