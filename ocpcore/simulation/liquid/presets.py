"""The liquids and salts of the paper, arXiv:1005.1693."""

from dataclasses import dataclass

from ocpcore.simulation.liquid.simulation import Liquid
from ocpcore.system import System


@dataclass(frozen=True)
class LiquidPreset:
    title: str
    source: str
    liquid: Liquid


_OURS = "The sums and the charge states are our choice"
_WATER = System(temperature=300, epsilon=80, diameter=6, valence=3, area_ratio=float("inf"))


def _lanthanum_chloride(molarity: float) -> LiquidPreset:
    return LiquidPreset(
        f"LaCl₃ in water, {molarity:g} M",
        "arXiv:1005.1693, section VII and Fig. 14: a = 6 Å, A = 4 Å, ε = 80, 300 K, L = 100 Å, one "
        f"interface. {_OURS}.",
        Liquid(_WATER, size_ratio=2 / 3, molarity=molarity, side=50 / 3),
    )


LIQUID_PRESETS: dict[str, LiquidPreset] = {
    "liquid-2": LiquidPreset(
        "Ionic liquid, A/a = 2",
        "arXiv:1005.1693, section VI and Figs. 11b and 12: ρ* = 0.5, L = 40 Å, a = 2 Å, ε = 5 and "
        f"T* = 0.036, which we round to 600 K. {_OURS}.",
        Liquid(size_ratio=2, packing=0.5, side=20),
    ),
    "liquid-4": LiquidPreset(
        "Ionic liquid, A/a = 4",
        "arXiv:1005.1693, section VI and Fig. 11a: ρ* = 0.5, L = 80 Å, a = 2 Å, ε = 5. "
        f"{_OURS}, as is 600 K (T* = 0.036) from the figure's range.",
        Liquid(size_ratio=4, packing=0.5, side=40),
    ),
    "trivalent": LiquidPreset(
        "Trivalent cations, equal sizes",
        "arXiv:1005.1693, section VI and Fig. 13: Z = 3, A = a, ρ* = 0.5, one interface and T* = 0.11, "
        f"which is 16,540 K at a = 2 Å and ε = 5. {_OURS}, as is L = 16 a.",
        Liquid(System(temperature=16_540, valence=3, area_ratio=float("inf")), size_ratio=1, side=16),
    ),
    "lacl3-0.5m": _lanthanum_chloride(0.5),
    "lacl3-1.5m": _lanthanum_chloride(1.5),
}
