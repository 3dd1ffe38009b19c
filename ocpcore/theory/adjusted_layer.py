"""One interface of the full theory, with a few terms set free. With all of them zero it is `minimized`."""

import math
from dataclasses import dataclass

import numpy as np

from ocpcore.theory import closed_forms
from ocpcore.theory.closed_forms import Values
from ocpcore.theory.diffuse_layer import one_component
from ocpcore.theory.dipole_fluid import bound_ions
from ocpcore.theory.roots import increasing_root
from ocpcore.units import IMAGE_VOLTAGE, Floats

TERMS = (
    "binding",  # a shift of it, in units of 0.1: the correlation energy lost on leaving the bulk, and more
    "repulsion",  # the logarithm of a factor on that of the dipoles, which the bulk screens
    "diffuse heat",  # of one on the diffuse layer's temperature, for the correlations within it
    "diffuse charge",  # of one on its charge
    "bound heat",  # of one on the bound ions' temperature: the field on them fluctuates
    "stiffness",  # of one on 1/C; the rest make this factor vary along the curve
    "stiffness × bound share",
    "stiffness × bound share × diffuse share",
    "stiffness × charge",
    "stiffness × charge²",
    "stiffness × charge³",
    "stiffness × charge × bound share",
    "planes, cosine",  # a cold, dense depletion layer grows by one plane of the lattice at a time
    "planes, sine",
    "half filling, place",  # cold bound ions lock on every second site, or every fourth, and C dips there
    "half filling, dip",
    "half filling, shoulders",
    "quarter filling, place",
    "quarter filling, dip",
    "quarter filling, shoulders",
)
_POINTS = 701
# For each pattern: its ions to a site; 2πn − f′(n); the T* below which it shows; its width in charge.
_PATTERNS = ((1 / 2, 0.42, 0.065, 0.025), (1 / 4, 0.6, 0.03, 0.015))


@dataclass(frozen=True)
class AdjustedLayer:
    """`terms` has a row for each of `TERMS`. `reach` is the largest charge that they were fitted for.

    All but the density and γ may be arrays over temperatures.
    """

    density: float
    gamma: float
    heat: Values
    terms: Floats
    reach: Values

    @property
    def _binding(self) -> Values:
        return self.gamma * IMAGE_VOLTAGE + 0.1 * self.terms[0]

    def _response(self, potential: Floats) -> tuple[Floats, Floats, Floats]:
        """At an inner potential ψ: σ, dσ/dψ, and the bound ions' share of that."""
        repulsion, diffuse_heat, diffuse_charge, bound_heat = np.exp(self.terms[1:5])
        lift = (self._binding - potential) / repulsion
        bound, softness = bound_ions(lift, self.density, self.heat * bound_heat / repulsion)
        layer, capacitance = one_component(potential, self.density, self.heat * diffuse_heat)
        slope = diffuse_charge * capacitance + softness / repulsion
        return diffuse_charge * layer - bound, slope, softness / repulsion / slope

    def _stretch(self, charge: Floats, share: Floats) -> Floats:
        """dφ/dψ, where φ is the metal's potential. It is positive whatever the terms are, and so then is C."""
        x = 1.5 * np.tanh(charge / self.reach / 1.5)
        planes = 2 * math.pi * charge / self.density
        pinned = np.tanh(self.density / self.heat / 3) ** 2 * (1 - share) * (1 + np.tanh(planes / 3)) / 2
        shapes: tuple[Values, ...] = (1, share, 4 * share * (1 - share), x, x**2, x**3, x * share)
        shapes += (pinned * np.cos(planes), pinned * np.sin(planes))
        logarithm = sum(term * shape for term, shape in zip(self.terms[5:14], shapes, strict=True))
        for pattern, terms in zip(_PATTERNS, (self.terms[14:17], self.terms[17:]), strict=True):
            logarithm = logarithm + self._locking(charge, *pattern, *terms)
        return np.asarray(np.exp(logarithm))

    def _locking(
        self, charge: Floats, bound: float, pull: float, melting: float, width: float,
        place: Values, dip: Values, shoulders: Values,
    ) -> Floats:  # fmt: skip
        """The depletion layer behind n bound ions holds m, where 2πm²/N − 2πm = γ/2 + 2πn − f′(n)."""
        root = math.sqrt(1 + 2 * (self.gamma * IMAGE_VOLTAGE + pull) / (math.pi * self.density))
        apart = (charge - (self.density * (1 + root) / 2 - bound)) / width - 2 * place
        shape = 3 * dip * np.exp(-(apart**2)) + shoulders * np.exp(-((apart / 3.5) ** 2))
        return np.asarray(shape / (1 + (self.heat / melting) ** 4))

    def _potential_at(self, charge: Floats) -> Floats:
        def mismatch(potential: Floats) -> tuple[Floats, Floats]:
            found, slope, _ = self._response(potential)
            return found - charge, slope

        room = 60 * self.heat + np.abs(self._binding) + 30 * charge**2 / self.density
        bound = np.maximum(math.sqrt(self.gamma * self.density / (4 * math.pi)) - charge, 0)
        guess = self._binding - 5 * closed_forms.ALPHA / 4 * bound**1.5
        guess = np.where(bound > 0, guess, 2 * math.pi * charge**2 / self.density)
        return increasing_root(mismatch, -room, room, guess, 1e-9)

    def zero_voltage(self) -> Floats:
        charge, slope, share = self._response(self._potential_at(np.zeros_like(np.atleast_1d(self.heat))))
        return slope / self._stretch(charge, share)

    def grid(self, extent: float) -> Floats:
        """Values of ψ out to `extent` times the reach on both sides, with no charge at the middle one.

        They crowd where the last bound ions leave.
        """
        ends = self._potential_at(np.array([-extent, 0, extent]) * self.reach)
        width = 4 * self.heat
        low, rest, high = np.arcsinh((ends - self._binding) / width)
        half = _POINTS // 2
        places = np.r_[np.linspace(low, rest, half + 1)[:-1], np.linspace(rest, high, half + 1)]
        return np.asarray(self._binding + width * np.sinh(places))

    def curve(self, inner: Floats) -> tuple[Floats, Floats, Floats]:
        """φ, σ and C = dσ/dφ along a grid. φ is zero where σ is."""
        charge, slope, share = self._response(inner)
        stretch = self._stretch(charge, share)
        potential = np.r_[0, np.cumsum(np.diff(inner) * (stretch[1:] + stretch[:-1]) / 2)]
        return potential - np.interp(0, charge, potential), charge, slope / stretch
