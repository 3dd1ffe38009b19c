"""The part of Plotly's script that is served. The tests in Chromium also check that it draws what is asked."""

import re

import pytest

from ocpdash import layout
from ocpdash.web.plotly_script import trimmed

WHOLE = layout.assets()[layout.PLOTLY].read_bytes()


def test_the_pinned_plotly_loses_its_maps_and_keeps_its_licences():
    served = trimmed(WHOLE, layout.LAST_KIND)
    kinds = set(re.findall(rb'moduleType:"trace",name:"(\w+)"', served))
    assert {b"scatter", b"bar", b"heatmap", b"contour"} <= kinds and not {b"scatter3d", b"scattermap"} & kinds
    assert len(served) < len(WHOLE) / 3 and served[:2000] == WHOLE[:2000] and served[-1500:] == WHOLE[-1500:]


def needing_a_late_module(script):
    late = re.findall(rb"\}\);var ([\w$]+)=", script)[-5]
    return script.replace(b'"use strict";', b'"use strict";var needed=' + late + b"();", 1)


@pytest.mark.parametrize(
    "script",
    [
        b"",
        WHOLE.replace(b".register([", b".use(["),
        WHOLE.replace(b'name:"contour"', b"name:'contour'"),
        WHOLE.replace(b"});var ", b"});let "),
        needing_a_late_module(WHOLE),
    ],
    ids=["empty", "registered otherwise", "declared otherwise", "defined otherwise", "out of order"],
)
def test_a_script_that_is_laid_out_otherwise_is_served_whole(script):
    assert trimmed(script, "contour") == script
