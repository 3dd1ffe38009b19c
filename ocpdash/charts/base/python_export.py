"""Python that computes a series anew, for “Copy as Python”. It uses the library's public names alone.

A recipe is a few statements that set `y`, or `z` on a map, at the chart's own `x`.
"""

from ocpcore import Result, System
from ocpcore.theory.models import MODEL
from ocpdash.charts.base.scales import Scales

_SYSTEM = tuple(vars(System()))


def _arguments(settings: dict[str, object]) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in settings.items() if value is not None)


def system(of: System) -> str:
    return f"system = System({_arguments(of.to_dict())})"


def _times(factor: float, operator: str = "*") -> str:
    return "" if factor == 1 else f" {operator} {factor:.12g}"


def _model(model: str, dipole_field: bool) -> str:
    return f'system, "{MODEL.parse(model)}"' + ", dipole_field=True" * dipole_field


def voltage(
    scales: Scales, model: str, dipole_field: bool = False, offset: float = 0, column: str = ""
) -> list[str]:
    at = "x" + _times(scales.volt, "/") + (f" - {offset:.12g}" if offset else "")
    height = f'["{column}"]' if column else '["capacitance_uF_cm2"]' + _times(scales.farad)
    return [system(scales.system), f"y = voltage_curve({_model(model, dipole_field)}, at={at}){height}"]


def temperature(scales: Scales, model: str, dipole_field: bool) -> list[str]:
    curve = f"temperature_curve({_model(model, dipole_field)}, at=x{_times(scales.kelvin, '/')})"
    return [system(scales.system), f'y = {curve}["capacitance_uF_cm2"]{_times(scales.farad)}']


def heat_map(scales: Scales) -> list[str]:
    curve = f"voltage_curve(system.replace(temperature=t), at=x{_times(scales.volt, '/')})"
    rows = f'[{curve}["capacitance_over_helmholtz"] for t in y{_times(scales.kelvin, "/")}]'
    return [system(scales.system), f"z = {rows}"]


def simulation(result: Result, scales: Scales) -> list[str]:
    """A finished run stopped at the first round that had its error, so the same seed stops there again."""
    if not (result.converged and result.relative_error and result.parameters["kind"] in ("lattice", "liquid")):
        return []
    settings = {name: value for name, value in result.parameters.items() if name not in ("kind", *_SYSTEM)}
    made = f"{result.parameters['kind'].capitalize()}(system, {_arguments(settings)})"
    return [
        system(result.system),
        f"run = simulate({made}, precision={result.relative_error!r}, seed={result.seed})",
        f'x = [point["voltage_V"]{_times(scales.volt)} for point in run.curve]',
        f'y = [point["capacitance_uF_cm2"]{_times(scales.farad)} for point in run.curve]',
        f'error = [point["error_uF_cm2"]{_times(scales.farad)} for point in run.curve]',
    ]
