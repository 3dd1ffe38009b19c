"""Lesson 5: theory against simulation and experiment."""

from ocpcore import PRESETS
from ocpcore.measurements.glass import LARGEST_MEASURED
from ocpcore.parameters import GAMMA, PRECISION, TEMPERATURE
from ocpdash.lessons.step import Lesson, Now, Step, collapse, curves, read_off

_RUN_FIRST = "Press Run Monte Carlo first: this answer is computed from your own run."


def _agreement(now: Now) -> str:
    if not (now.results and (zero := now.results[0].zero_voltage)):
        return _RUN_FIRST
    simulated, theory = zero["capacitance_over_helmholtz"], read_off(now.system).over_helmholtz
    cloud = read_off(now.system, "lattice-gas").over_helmholtz
    return (
        f"Your run gives C(0) = {simulated:.2f} ± {zero['error']:.2f} times the limit. The full theory gives "
        f"{theory:.2f}, which is "
        f"{abs(theory / simulated - 1):.1%} away, and mean-field theory gives {cloud:.2f}. The simulation knows "
        "only Coulomb's law and "
        "the images: nobody told it about dipoles."
    )


def _cost(now: Now) -> str:
    if not (now.results and (error := now.results[0].relative_error)):
        return _RUN_FIRST
    moves = now.results[0].moves / 1e6
    return (
        f"Four times as long. Your run took {moves:,.0f} million moves to reach {error:.2%}, so {error / 2:.2%} "
        f"would take about {4 * moves:,.0f} "
        "million. Random errors fall as the root of the work. A gap between points and curve that stays as the "
        "bars shrink is "
        "real: it comes from the theory's approximations, or from the smallness of the cell."
    )


def _glass(now: Now) -> str:
    weak, strong = (read_off(now.system, gamma=gamma).capacitance_uF_cm2 for gamma in (1, 4))
    return (
        f"Only the voltage. With γ = 4 the collapse is {collapse(now.system, gamma=4)}, near the glass's, but C(0) "
        f"is {strong:.0f} µF/cm², "
        f"{LARGEST_MEASURED / strong:.0f} times below the largest measured. With γ = 1 it is {weak:.0f}, and the "
        f"collapse is {collapse(now.system, gamma=1)}. "
        "The theory explains why the limit is passed and why the capacitance collapses. It does not explain the "
        "full size."
    )


LESSON = Lesson(
    "Theory, simulation and experiment",
    "Judge how far the theory can be trusted, against a simulation and against a real glass.",
    (
        Step(
            "A Monte Carlo simulation moves single ions at random and keeps the moves that Boltzmann's law allows.",
            "Its points will follow…", ("the mean-field curve", "the Helmholtz limit", "the full theory"),
            "Run it. Then try another temperature.",
            (TEMPERATURE,), curves("minimized", "lattice-gas", span=(-1, 1)), _agreement, simulate=True,
        ),
        Step(
            "Each point has an error bar, which shrinks as the run goes on. Drag over the chart to zoom in on one.",
            "To halve the error bars, the run must be…",
            ("twice as long", "four times as long", "ten times as long"),
            "Run it, ask for a finer precision, and compare the moves.",
            (PRECISION,), curves("minimized", span=(-0.6, 0.6)), _cost, simulate=True,
        ),
        Step(
            "Glass between platinum plates stores up to 400 µF/cm², and drops off above about 1 V. The guides "
            "quote that.",
            "By choosing γ, the theory can match…", ("the height and the voltage", "only the voltage", "neither"),
            "Try to reach both guides.",
            (GAMMA,), curves("minimized", span=(-2, 2), guides=True), _glass,
            PRESETS["glass"].system.replace(gamma=1),
        ),
    ),
)  # fmt: skip
