"""Command-line options, made from the same declarations as the sliders."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple

import typer

from ocpcore import LIQUID_PRESETS, PRESETS, Lattice, Liquid, Store, System
from ocpcore import parameters as p
from ocpcore.runs.scheduling.driver import MAX_SECONDS
from ocpcore.simulation.lattice import CELL, METHOD
from ocpcore.simulation.liquid import LIQUID_PARAMETERS

Given = dict[str, Any]
Command = Callable[..., None]


class Option(NamedTuple):
    """Values arrive as text, so that the library checks them and words the refusal as it does for the pages."""

    name: str
    help: str
    metavar: str = "TEXT"
    kind: Any = str | None


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def switch(name: str, help: str) -> Option:
    return Option(name, help, "", bool)


def declared(parameter: Any) -> Option:
    if isinstance(parameter, p.Number):
        unit = f" {parameter.unit}" if parameter.unit else ""
        return Option(
            parameter.name, f"{parameter.label}, by default {parameter.default:g}{unit}. {parameter.help}", "NUMBER"
        )
    choices = f" One of {', '.join(parameter.options)}." if isinstance(parameter, p.Choice) else ""
    return Option(parameter.name, f"{parameter.help}{choices} By default {parameter.default}.", "WORD")


def takes(*options: Option) -> Callable[[Command], Command]:
    """Add options to a command's signature. It receives them in `**given`, as None or False where absent."""

    def extend(command: Command) -> Command:
        own = [item for item in inspect.signature(command).parameters.values() if item.kind != item.VAR_KEYWORD]
        added = [
            inspect.Parameter(
                option.name,
                inspect.Parameter.KEYWORD_ONLY,
                default=False if option.kind is bool else None,
                annotation=Annotated[
                    option.kind, typer.Option(flag(option.name), help=option.help, metavar=option.metavar or None)
                ],
            )
            for option in options
        ]
        command.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
        command.__annotations__ = {item.name: item.annotation for item in [*own, *added]}
        return command

    return extend


_PRESET = p.Choice(
    "preset", "Preset", (*PRESETS, *LIQUID_PRESETS), "A system of the paper; other options override it."
)
SYSTEM = (declared(_PRESET), *map(declared, p.SYSTEM_PARAMETERS))
RUN = (
    declared(p.PRECISION),
    Option(MAX_SECONDS.name, MAX_SECONDS.help, "SECONDS"),
    declared(p.SEED),
    Option(p.WORKERS.name, f"{p.WORKERS.help} By default one for each core.", "NUMBER"),
    Option("scheduler", "Run on the Dask cluster at this address.", "ADDRESS"),
    switch("fresh", "Neither use nor keep a stored run."),
)
LATTICE = tuple(map(declared, (CELL, p.SUMS, METHOD)))
LIQUID = (
    *map(declared, LIQUID_PARAMETERS),
    Option("excess", "Charge states, as cations beyond neutrality. By default the program chooses.", "N1,N2,..."),
)


def picked(given: Given, options: tuple[Option, ...]) -> Given:
    """Those of these options that were given."""
    return {option.name: given[option.name] for option in options if given.get(option.name) is not None}


def system_from(given: Given) -> System:
    changes = picked(given, SYSTEM)
    name = _PRESET.parse(changes.pop("preset", _PRESET.default))
    return (PRESETS[name].system if name in PRESETS else LIQUID_PRESETS[name].liquid.system).replace(**changes)


def run_options_from(given: Given) -> Given:
    options = picked(given, RUN)
    fresh = options.pop("fresh")
    return options | {"store": None if fresh else Store()}


def lattice_from(given: Given) -> Lattice:
    return Lattice(system_from(given), **picked(given, LATTICE))


def liquid_from(given: Given) -> Liquid:
    preset, changes = LIQUID_PRESETS.get(given["preset"]), picked(given, LIQUID)
    settings = preset.liquid.settings() if preset else {}
    if "packing" in changes or "molarity" in changes:
        settings |= {"packing": None, "molarity": None}
    if "excess" in changes:
        changes["excess"] = changes["excess"].split(",")
    if given["density"] is not None:
        typer.echo("Warning: --density plays no part in a liquid; --packing or --molarity sets its ions.", err=True)
    return Liquid(system_from(given), **(settings | changes))
