"""Plotly's script without the kinds of chart that no page draws.

Its maps and 3D charts are three quarters of it, and a browser would spend most of a second on them at every load.
"""

import re

# The bundle has each module after those that it needs, and ends with one that registers every kind of chart.
_LAST_MODULE = re.compile(
    rb"var [\w$]+=[\w$]+\(\([\w$,]+\)=>\{var [\w$]+=[\w$]+\(\);[\w$]+\.register\(\[(?P<kinds>(?:[\w$]+\(\),?)+)\]\)"
)
_DEFINED = re.compile(rb"\}\);var ([\w$]+)=[\w$]+\(\(")
_CALLED = re.compile(rb"=([\w$]+)\(\)")
_TAIL = 20_000  # bytes, which hold that module and the licences


def trimmed(script: bytes, last_kind: str) -> bytes:
    """With the kinds up to this one, in Plotly's order. A script that is laid out otherwise is left whole."""
    ending = _LAST_MODULE.search(script, len(script) - _TAIL)
    declared = script.find(f'moduleType:"trace",name:"{last_kind}"'.encode())
    if not ending or declared < 0:
        return script
    kinds = [call.removesuffix(b"()") for call in ending["kinds"].split(b",")]
    modules = [(found[1], found.start() + len(b"});")) for found in _DEFINED.finditer(script, declared)]
    entry = next((index for index, (name, _) in enumerate(modules[:-1]) if name in kinds), None)
    if entry is None:
        return script
    kept, dropped = script[: modules[entry + 1][1]], {name for name, _ in modules[entry + 1 :]}
    if dropped.intersection(_CALLED.findall(kept)):
        return script
    registered = b",".join(name + b"()" for name in kinds[: kinds.index(modules[entry][0]) + 1])
    return kept + script[ending.start() : ending.start("kinds")] + registered + script[ending.end("kinds") :]
