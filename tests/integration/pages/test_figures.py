"""The paper's figures: which results they show, and where their links lead."""

import pytest

from ocpcore.paper import stored
from ocpcore.runs.scheduling.worker_threads import WorkerThreads
from ocpdash.charts.paper import FIGURES

PIN = "virial_0_0.02_2_900_inf_8_3_1"
LATTICE = "gamma=3&epsilon=9&cell=12x12x20&sums=minimum-image&method=widom&seed=4&precision=0.1"
USED = {
    "explore": f"?{LATTICE}&dipole_field=1&units=reduced&scale=log&models=virial&guides=0&offset=1&pins={PIN}",
    "temperature": f"temperature?{LATTICE}&units=reduced&family=5&simulated=900",
    "layer": f"layer?{LATTICE}&voltage=0.3",
    "liquids": "liquids?sums=minimum-image&charging=both&probe=plane&units=reduced&profile=3&molarity=2&seed=4",
}


def has_chart(tab):
    return any(part.key.startswith("chart_paper") for part in tab.app.get("bidi_component"))


def test_stored_points_are_never_called_live(page, monkeypatch):
    monkeypatch.setattr(WorkerThreads, "wake", lambda _: None)  # so no live point comes
    tab = page("figures?figure=10")
    tab.press("Run it again")
    assert tab.settings["source"] == "live" and not has_chart(tab)
    tab.set("Results", "stored")
    assert "Stored results, from seed 1" in tab.text and "A live run is going" in tab.text and has_chart(tab)
    tab.set("Results", "live")
    tab.set("Figure", "7")
    assert tab.settings["source"] == "stored" and "Not simulated yet" not in tab.text and has_chart(tab)
    tab.set("Results", "live")
    assert "no live points yet" in tab.text and not has_chart(tab)


@pytest.mark.parametrize("name", ["3", "6", "7", "8", "9", "14"])
def test_a_figures_link_gives_the_same_whatever_the_session_held(page, name):
    tabs = page(f"figures?figure={name}"), page(USED[FIGURES[name].page])
    tabs[1].go(f"figures?figure={name}")
    for tab in tabs:
        tab.follow("Change its parameters")
    assert tabs[0].link == tabs[1].link and "The link's" not in tabs[0].text


@pytest.mark.parametrize("name", FIGURES)
def test_a_figures_link_has_its_axes_and_one_of_its_simulations(page, name):
    figure, tab = FIGURES[name], page(f"figures?figure={name}")
    axis = tab.chart(f"paper_{name}_0")["layout"]["yaxis"] if name != "1" else None
    tab.follow("Change its parameters")
    if key := {"explore": "voltage", "temperature": "regimes", "liquids": "liquid"}.get(figure.page):
        there = tab.chart(key)["layout"]["yaxis"]
        assert name in ("finite-size", "ground-state") or there["title"] == axis["title"]
        assert figure.page != "explore" or there.get("type") == axis.get("type")
    if figure.sets:
        settings = tab.settings
        kelvins = settings.get("simulated", settings["temperature"]).split(",")
        made = [one.parameters for part in figure.sets for one in stored.results(part)]
        for kelvin in kelvins:
            wanted = (settings | {"temperature": kelvin}).items()
            assert any(all(same(one.get(name), value) for name, value in wanted) for one in made)


def same(made, linked):
    return made is None or str(made).removesuffix(".0") == linked


def test_a_figures_link_brings_its_voltage_and_its_seed(page):
    for link, name, value in ("figure=1&voltage=0.2", "voltage", "0.2"), ("figure=10&seed=2", "seed", "2"):
        tab = page(f"figures?{link}")
        tab.follow("Change its parameters")
        assert tab.settings[name] == value


def test_a_link_with_a_few_settings_means_the_same_in_any_session_and_keeps_the_pins(page):
    tab = page(USED["explore"])
    tab.go("temperature")  # the navigation names none, and carries them all
    assert tab.settings["gamma"] == "3"
    tab.go("?temperature=900")
    assert tab.settings == page("?temperature=900").settings | {"pins": PIN}
