"""Explore's voltage offset, and the series that it belongs to."""

import hashlib
import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ocpcore import InputError, Series
from ocpcore.errors import quoted
from ocpdash.ui.base import controls, text
from ocpdash.ui.base.state import State
from ocpdash.ui.data.workspace import workspace
from ocpdash.views import fields as f


def _parse_tag(value: Any) -> str:
    if not re.fullmatch(r"[0-9a-f]{8}", str(value)):
        raise InputError(f"{quoted(value)} stands for no series; it takes 8 hexadecimal digits.")
    return str(value)


SHIFTED = f.Several("offset_series", "Series to shift", _parse_tag, "The others keep their voltages.", most=1000)
FIELDS = (f.OFFSET, SHIFTED)


def _tag(key: str) -> str:
    """Short, since a link may name hundreds."""
    return hashlib.sha256(key.encode()).hexdigest()[:8]


def settings(offset: float, keys: Iterable[str]) -> dict[str, Any]:
    """For a link that shifts the series with these keys, and no others."""
    return {f.OFFSET.name: offset, SHIFTED.name: tuple(map(_tag, keys)) if offset else ()}


def _loaded() -> dict[str, Series]:
    return {_tag(key): one for key, one in workspace().work.series().items() if not one.over_temperature}


def _is_shifted(state: State, tag: str) -> bool:
    """An offset that names no series is for all."""
    return bool(state[f.OFFSET.name]) and (tag in state[SHIFTED.name] or not state[SHIFTED.name])


def series(state: State) -> list[Series]:
    """Everything loaded that is against voltage, with the offset taken off those that it belongs to."""
    return [
        replace(one, voltage_V=one.voltage_V - state[f.OFFSET.name]) if _is_shifted(state, tag) else one
        for tag, one in _loaded().items()
    ]


def in_words(state: State) -> str:
    loaded = _loaded()
    if not (names := [one.name for tag, one in loaded.items() if _is_shifted(state, tag)]):
        return ""
    which = names[0] + (f" and {len(names) - 1} more" if len(names) > 1 else "")
    whose = "your data" if len(names) == len(loaded) else which
    return f"The voltages of {whose} are shifted by {-state[f.OFFSET.name]:+.3g} V, the offset under Chart."


def inputs(state: State) -> None:
    loaded = _loaded()
    named = [tag for tag in state[SHIFTED.name] if tag in loaded]
    controls.box(state, f.OFFSET, lambda value: state.change(offset=value, offset_series=named))
    if state[SHIFTED.name] and not named:
        text.note("This offset belongs to series that are not loaded. Type another to shift those that are.")
    elif len(loaded) > 1:
        controls.several(state, SHIFTED, {tag: one.name for tag, one in loaded.items()}, placeholder="All")
