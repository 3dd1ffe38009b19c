"""Ions and their images, against Gauss's law, the work done by the field, and plain lattice sums."""

import math

import numpy as np
import pytest
from scipy.integrate import quad

from ocpcore import System, closed_forms
from ocpcore.paper.lattice_sums import triangular_sum
from ocpcore.theory import image_charges as ic
from tests.support import image_field


def lattice(reach):
    """The distances from one site of a triangular lattice, with one site per area, to the others within reach."""
    i, j = np.mgrid[-2 * reach : 2 * reach + 1, -2 * reach : 2 * reach + 1]
    distances = np.sqrt((i * i + i * j + j * j) * 2 / math.sqrt(3))
    return distances[(distances > 0) & (distances < reach)]


def over_helmholtz(energy, bound):
    """From U(n) per area, by a five-point second difference."""
    step = bound / 200
    curvature = np.dot([-1, 16, -30, 16, -1], [energy(bound + k * step) for k in range(-2, 3)]) / (12 * step**2)
    return 2 * math.pi / curvature


def test_the_field_meets_the_metal_at_right_angles():
    surface = np.c_[np.random.default_rng(1).normal(size=(20, 2)), np.zeros(20)]
    field = image_field.field(surface, [[0, 0, 0.5], [2, 1, 3]])
    assert field[:, :2] == pytest.approx(0, abs=1e-14)
    assert (field[:, 2] < 0).all()


@pytest.mark.parametrize("height", [0.5, 3])
def test_the_induced_charge_is_that_of_gausss_law_and_cancels_the_ion(height):
    def per_area(across, along):
        return image_field.field([along, across, 0], [0, 0, height])[2] / (4 * math.pi)

    for along in (0, 1, 7):
        strip = quad(per_area, -np.inf, np.inf, args=(along,))[0]
        assert ic.induced_charge(height, along) == pytest.approx(strip, rel=1e-8)
    assert quad(lambda along: ic.induced_charge(height, along), -np.inf, np.inf)[0] == pytest.approx(-1)


def test_the_binding_energy_is_the_work_against_the_induced_charge():
    def pull(height):  # Maxwell's stress E²/8π, over the metal
        return quad(lambda r: r / 4 * image_field.field([r, 0], [0, height])[1] ** 2, 0, np.inf)[0]

    assert ic.binding_energy(0.5) - ic.binding_energy(8) == pytest.approx(quad(pull, 0.5, 8)[0], rel=1e-7)
    assert ic.binding_energy(ic.CONTACT) == 0.5  # eq. 2


@pytest.mark.parametrize("images", [True, False])
def test_the_repulsion_is_the_work_to_bring_the_second_ion_along_the_metal(images):
    for distance in (1, 6):
        work = quad(lambda r: image_field.field([r, 0.5], [0, 0.5], images)[0], distance, np.inf)[0]
        assert ic.pair_energy(distance, images) == pytest.approx(work, rel=1e-8)


def test_distant_bound_ions_repel_as_dipoles_and_crowded_ones_touch():
    sparse = System(density=1e-6)
    dipoles = closed_forms.dipole_energy(closed_forms.bound_density(sparse))
    assert ic.pair_energy(ic.bound_spacing(sparse)) == pytest.approx(dipoles, rel=3e-4)  # the next term is 3/4r²
    assert ic.bound_spacing(System(density=0.9, gamma=50)) == 1


@pytest.mark.parametrize("spacing", [1, 2.2, 6, 19])
@pytest.mark.parametrize("share", [0.05, 0.15, 0.25, 0.35, 0.6])
def test_a_smeared_layer_agrees_with_the_sum_over_wave_vectors(spacing, share):
    width, sites = share * spacing, lattice(24)

    def energy(bound):  # The self energy is linear in n, and drops out.
        wave = 2 * math.pi * math.sqrt(bound) * sites
        return math.pi * bound**2 * (1 + np.sum(-np.expm1(-wave) / wave * np.exp(-((wave * width) ** 2))))

    assert ic.layer_over_helmholtz(spacing, width) == pytest.approx(over_helmholtz(energy, spacing**-2), rel=1e-6)


@pytest.mark.parametrize("spacing", [1, 2.2, 6, 19])
def test_a_layer_of_points_agrees_with_the_sum_over_pairs(spacing):
    sites = lattice(150)
    edge = math.sqrt((len(sites) + 1) / math.pi)  # beyond which the layer counts as smooth

    def energy(bound):
        beyond = 2 * math.pi * bound / (math.hypot(edge / math.sqrt(bound), 1) + edge / math.sqrt(bound))
        return bound / 2 * (ic.pair_energy(sites / math.sqrt(bound)).sum() + beyond)

    assert ic.layer_over_helmholtz(spacing) == pytest.approx(over_helmholtz(energy, spacing**-2), rel=1e-6)


def test_the_ends_are_helmholtzs_sheet_and_the_papers_dipoles():
    assert ic.layer_over_helmholtz(6, [12, 1e4]) == pytest.approx(1, abs=1e-14)
    sparse = System(density=1e-6)
    paper = closed_forms.zero_voltage_capacitance(sparse) / sparse.helmholtz
    paper *= closed_forms.ALPHA / (triangular_sum(3) / 2)  # with α = 4.447, which the paper rounds
    assert ic.layer_over_helmholtz(ic.bound_spacing(sparse)) == pytest.approx(paper, rel=1e-3)


@pytest.mark.parametrize("density", [1e-4, 0.01, 0.5])
def test_gathering_dips_under_the_limit_once_and_then_rises_past_it(density):
    spacing = ic.bound_spacing(System(density=density))
    ratios = ic.layer_over_helmholtz(spacing, spacing * np.linspace(0.6, 0, 121))
    lowest = ratios.argmin()
    assert 0.85 < ratios[lowest] < 0.98
    assert (np.diff(ratios[: lowest + 1]) < 0).all()
    assert (np.diff(ratios[lowest:]) > 0).all()
    assert ratios[-1] > 1.9
