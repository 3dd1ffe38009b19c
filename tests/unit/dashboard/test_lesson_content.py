"""What the lessons say is true, at every setting of their controls. No browser is needed for that."""

import json
import math
import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from ocpcore import System, simulate, temperature_curve, voltage_curve
from ocpdash.charts.base.figure import to_json
from ocpdash.lessons import LESSONS
from ocpdash.lessons.step import Now
from ocpdash.lessons.terms import TERMS

STEPS = {f"{i}.{j}": step for i, lesson in enumerate(LESSONS, 1) for j, step in enumerate(lesson.steps, 1)}
each_step = pytest.mark.parametrize("name", STEPS)


def now(name, voltage=0.0, **changes):
    return Now(STEPS[name].start.replace(**changes), voltage=voltage, span=STEPS[name].span)


def observed(name, **changes):
    return STEPS[name].observe(now(name, **changes))


def ends(name):
    """Both ends of each slider, and of what can be typed."""
    step = STEPS[name]
    yield now(name)
    for number in step.controls:
        if hasattr(step.start, number.name):
            for value in {number.low, number.stops[0], number.stops[-1], number.high}:
                yield now(name, step.span[1] * step.scrub, **{number.name: value})
    for voltage in (*step.span, 1e6) * step.scrub:
        yield now(name, voltage)


def texts(document):
    if isinstance(document, dict):
        for key, value in document.items():
            if key in ("title", "text", "name", "caption", "words", "story") and isinstance(value, str):
                yield value
            elif key not in ("ocp", "notes"):
                yield from texts(value)
    elif isinstance(document, list):
        for item in document:
            yield from texts(item)


def drawn(step, state):
    chart = json.loads(step.chart(state).to_json()) if step.chart else None
    return {"picture": json.loads(to_json(step.picture(state).sketch())), "chart": chart}


@cache
def all_words(name):
    step = STEPS[name]
    words = [step.setting, step.question, step.task, step.explanation, *sum(step.choices, ())]
    words += [*(number.label for number in step.controls), *(TERMS[term] for term in step.terms)]
    for state in ends(name):
        words += [step.observe(state), *texts(drawn(step, state))]
    return "\n".join(dict.fromkeys(words))


@each_step
def test_a_step_has_one_right_choice_and_reads_well_at_the_ends_of_its_controls(name):
    assert [choice.reason for choice in STEPS[name].choices].count("") == 1
    assert not re.findall(
        r"\b(?:nan|inf|None)\b|\de[+-]?\d|eq\. ?\d|closed form|V<sub>im|V_im|C\(0\)", all_words(name)
    )


@each_step
def test_a_link_with_any_other_settings_opens_too(name):
    step = STEPS[name]
    for changes in (
        {"temperature": 0, "area_ratio": math.inf, "density": 0.9, "gamma": 50, "epsilon": 1000},
        {"temperature": 1e7, "area_ratio": 1e-3, "density": 1e-6, "gamma": 0.01, "valence": 10, "diameter": 0.1},
    ):
        state = now(name, **changes)
        assert not re.findall(r"\b(?:nan|inf|None)\b", " ".join([step.observe(state), *texts(drawn(step, state))]))


def test_every_term_is_introduced_once_and_before_it_is_used():
    introduced = []
    for name, step in STEPS.items():
        introduced += step.terms
        spelt = {term: re.escape(term).replace(r"\ ", "[ -]") for term in TERMS}
        used = {term for term in TERMS if re.search(rf"(?<!\w){spelt[term]}", all_words(name), re.IGNORECASE)}
        assert used <= set(introduced) and set(step.terms) <= used, name
    assert sorted(introduced) == sorted(TERMS)


@pytest.mark.parametrize("name", ["1.2", "2.3", "4.2", "5.3"])
def test_a_curve_that_is_the_answer_waits_for_the_prediction(name):
    def lines(veiled):
        return {curve["name"] for curve in STEPS[name].chart(replace(now(name), veiled=veiled)).curves}

    assert lines(True) <= {"Helmholtz limit", "Now"} and lines(False) - lines(True)


@pytest.mark.parametrize("name", ["5.1", "5.2"])
def test_so_does_a_run_that_anyone_has_made(name, small):
    state = replace(now(name), results=[result := simulate(small, precision=0.05)])
    assert "Monte Carlo" in texts(drawn(STEPS[name], state)["chart"])
    assert drawn(STEPS[name], replace(state, veiled=True)) == drawn(STEPS[name], replace(now(name), veiled=True))
    figure = {"5.1": f"gives {str(result.zero_voltage['capacitance_over_helmholtz'])[:3]}", "5.2": "million moves"}[
        name
    ]
    assert figure in STEPS[name].observe(state)


def right(name):
    return next(choice.words for choice in STEPS[name].choices if not choice.reason)


def at_zero(system, model="minimized", column="capacitance_over_helmholtz"):
    return voltage_curve(system, model, at=[0])[column][0]


def half_fallen(system, volts):
    """By a plain scan of these voltages."""
    heights = voltage_curve(system, at=volts).sort_values("voltage_V", key=abs)
    fallen = heights[heights["capacitance_uF_cm2"] < heights["capacitance_uF_cm2"].iloc[0] / 2]
    return fallen["voltage_V"].iloc[0] if len(fallen) else None


def test_a_sheet_and_a_cloud():
    # ε ε₀ / a.
    assert right("1.1") == "halve" and "5.53 µF/cm²" in observed("1.1", diameter=8)
    shares = [at_zero(now("1.2", density=n).system, "gouy-chapman-stern") for n in STEPS["1.2"].controls[0].stops]
    assert right("1.2") == "approaches the limit" and (np.diff(shares) > 0).all() and 0.9 < shares[-1] < 1


@pytest.mark.parametrize(
    ("epsilon", "verdict"), [(2, "is held"), (20, "is held"), (40, "loosely"), (80, "heat wins")]
)
def test_the_image_holds_an_ion_in_glass_and_not_in_water(epsilon, verdict):
    depth = 14.3996 / (2 * epsilon * 2) / (600 * 8.6173e-5)  # e²/2εa over kT
    assert observed("2.1", epsilon=epsilon).endswith(f"{verdict}.")
    assert f"{depth:.2g} kT" in observed("2.1", epsilon=epsilon)
    assert re.search("glass, with ε = 5, .* 14 kT.* water, with ε = 80, .* 0.87 kT", STEPS["2.1"].explanation)


def test_fewer_ions_store_more_until_the_trend_turns():
    stops = STEPS["2.3"].controls[0].stops
    slopes = [at_zero(now("2.3", density=n).system) - at_zero(now("2.3", density=0.99 * n).system) for n in stops]
    assert [slope > 0 for slope in slopes] == ["turned" in observed("2.3", density=n) for n in stops]
    assert right("2.3") == "more" and max(slopes[: stops.index(0.01)]) < 0 < slopes[-1]


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        *(("3.2", {"gamma": gamma}) for gamma in (0.1, 4, 8, 50)),
        *(("3.3", {"area_ratio": ratio}) for ratio in (1, 3, 10, math.inf)),
        *(("4.1", {"temperature": kelvin}) for kelvin in (0, 600, 1e5)),
        *(("5.3", {"gamma": gamma}) for gamma in (0.1, 4, 8)),
    ],
)
def test_a_collapse_is_named_where_the_chart_shows_it(name, changes):
    state = now(name, **changes)
    named = re.findall(r"is (?:at (\S+) V|not on this chart)", observed(name, **changes))
    assert len(named) == 1 + (name == "3.3")
    for words, end in zip(named, state.span[::-1], strict=False):
        found = half_fallen(state.system, np.linspace(0, end, 2001))
        assert (float(words.replace("−", "-")) if words else None) == (found and pytest.approx(found, rel=0.05))


def test_each_figure_of_the_collapse_is_for_the_voltage_that_it_names():
    words, start = STEPS["3.1"].explanation, STEPS["3.1"].start
    pairs = re.findall(r"([\d.]+)(?: µF/cm²)? at ([\d.]+) V", words)
    assert len(pairs) == 2
    for height, volts in pairs:
        there = voltage_curve(start, at=[float(volts)])["capacitance_uF_cm2"][0]
        assert float(height) == pytest.approx(there, rel=0.01)


def test_stickiness_areas_and_heat_move_the_collapse_as_marked():
    def collapse(name, side=1, **changes):
        return abs(half_fallen(now(name, **changes).system, np.linspace(0, side, 1001)))

    assert right("3.2") == "at a higher voltage"
    assert (np.diff([collapse("3.2", gamma=gamma) for gamma in (0.1, 1, 4, 8)]) > 0).all()
    assert right("3.3") == "sooner at positive voltage"
    assert all(collapse("3.3", area_ratio=ratio) < collapse("3.3", -1, area_ratio=ratio) for ratio in (1.2, 3))
    kelvins = 0, 10, 100, 600, 2000
    assert right("4.1") == "lower and wider"
    assert (np.diff([collapse("4.1", temperature=kelvin) for kelvin in kelvins]) > 0).all()
    assert (np.diff([at_zero(System(temperature=kelvin)) for kelvin in kelvins]) < 0).all()
    assert re.search(r"anode has 0% ", observed("3.1", voltage=-0.3)) and "no bound ions" in right("3.1")


@pytest.mark.parametrize("density", [1e-4, 0.01, 0.15, 0.3, 0.5])
def test_the_limit_is_lost_before_the_ions_leave_unless_they_are_dense(density):
    words = observed("4.2", density=density)
    kelvin = float(re.search(r"about ([\d,]+) K", words)[1].replace(",", ""))
    unbinding = System().units.kelvin  # 2γ|u_im|
    colder, warmer = temperature_curve(System(density=density), at=[0.95 * kelvin, 1.05 * kelvin]).iloc
    assert colder["capacitance_over_helmholtz"] > 1 > warmer["capacitance_over_helmholtz"]
    assert ("before T₂" in words) == (at_zero(System(density=density, temperature=unbinding)) < 1)


def test_the_peak_of_one_interface_doubles_when_eight_times_colder():
    def peak(kelvin):
        return float(re.search(r"peak is (\S+) times", observed("4.3", temperature=kelvin))[1])

    assert right("4.3") == "grows without bound" and peak(0.01) / peak(0.08) == pytest.approx(2, rel=0.05)
    assert "infinite" in observed("4.3", temperature=0) and "no peak" in observed("4.3", temperature=600)


def test_the_lesson_on_evidence_teaches_the_crossing_and_agrees_with_its_guides():
    assert re.search(
        r"near [56]\d0 K.* \d% too low at 400 K, and 2\d% too high at 3,000 K", STEPS["5.1"].explanation
    )
    glass = STEPS["5.3"]
    assert "peaks near 1 V" in glass.setting and "Glass peaks near 1 V" in " ".join(texts(drawn(glass, now("5.3"))))
    most = max(voltage_curve(now("5.3", gamma=g).system)["capacitance_uF_cm2"].max() for g in (0.1, 0.2, 2, 4, 8))
    assert f"about {most:.0f} µF/cm²" in glass.explanation
