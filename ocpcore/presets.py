"""The paper's one-component systems."""

import math
from dataclasses import dataclass

from ocpcore.system import System


@dataclass(frozen=True)
class Preset:
    title: str
    source: str
    system: System


PRESETS = {
    "lattice": Preset(
        "The paper's lattice",
        "arXiv:1005.1693, section V and Fig. 8.",
        System(),
    ),
    "glass": Preset(
        "Phosphosilicate glass",
        "arXiv:1005.1693, Fig. 6, for the glasses of arXiv:0904.3856. γ = 4 and ε = 10 are the theory's "
        "choices, not measurements.",
        System(density=0.1, gamma=4, epsilon=10),
    ),
    "one-interface": Preset(
        "One interface",
        "arXiv:1005.1693, Fig. 10: the paper's lattice with an infinite second electrode.",
        System(area_ratio=math.inf),
    ),
}
