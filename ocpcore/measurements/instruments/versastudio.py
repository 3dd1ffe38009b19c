"""Princeton Applied Research's VersaStudio (.par)."""

import re

from ocpcore.measurements.instruments.instrument import Instrument
from ocpcore.measurements.tables.lines import Lines


def _plain_headers(lines: Lines) -> Lines:
    """The headings follow `Definition=`, and end with a 0 that heads no column."""
    if not any("Definition=" in text[:12] for text in lines.texts[:3000]):
        return lines
    return Lines(
        (number, re.sub(r'[,;\t|][\s"]{0,9}0[\s,;"]{0,99}$', "", text.replace("Definition=", "", 1)))
        if "Definition=" in text[:12]
        else (number, text)
        for number, text in lines
    )


VERSASTUDIO = Instrument("VersaStudio", r"^name=versastudio|^z2 imag$", voltage=r"e ?\(v\)", repair=_plain_headers)
