"""What must hold once `test_extending.py` has added its parameters and its page. Only that test runs this file."""

import json

import pytest

from ocpcore import Lattice, Liquid, Store, System, fit, read
from ocpcore.runs.run import Run
from ocpcore.runs.storage import archive
from ocpdash.charts.simulation.runs import describe
from ocpdash.cli import main
from ocpdash.views.frames import FrameRequest
from tests.support.paths import RELEASED_RUNS

ROUGH = System(roughness=2.5)


def test_only_a_changed_parameter_that_affects_sampling_enters_a_key():
    assert Run(Lattice(ROUGH)).key == Run(Lattice()).key != Run(Lattice(System(coating=3))).key
    assert Run(Liquid(ROUGH)).key == Run(Liquid()).key != Run(Liquid(softness=0.5)).key


def test_a_released_run_serves_every_roughness(pool):
    run = archive.unpack((RELEASED_RUNS / "format-3.ocprun").read_bytes())
    Store().save(run)
    rough = run.simulation.with_system(run.simulation.system.replace(roughness=2.5))
    expected = [2.5 * point["capacitance_uF_cm2"] for point in run.result(1).curve]
    result = pool.watch("ann", rough, run.seed, 1).result
    assert expected and [point["capacitance_uF_cm2"] for point in result.curve] == pytest.approx(expected)
    assert "R = 2.5" in describe(vars(result), run.key)
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["parameters"]["coating"] == "inf"


def test_explore_has_the_controls_the_link_and_the_pin(page):
    tab = page("explore?roughness=2&models=minimized")
    tab.press("Pin curve")
    tab.slide("roughness", 3)
    tab.open("Material: ε, a, Z, K")
    tab.set("Coating K (nm)", "4")
    again = page(tab.link)
    assert (again.settings["roughness"], again.settings["coating"]) == ("3", "4")
    expected = {"Pinned: R = 2, K = ∞ nm", "Helmholtz limit, R = 2", "Helmholtz limit, R = 3"}
    assert expected <= set(again.traces("voltage"))


def test_the_liquids_page_has_the_controls_and_the_link(page):
    tab = page("liquids")
    tab.slide("roughness", 3)
    tab.open("Simulation")
    tab.set("Softness s", "0.5")
    assert (tab.settings["roughness"], tab.settings["softness"]) == ("3", "0.5")


def test_the_command_line_takes_it_and_a_fit_finds_it(tmp_path, capsys, page):
    with pytest.raises(SystemExit):
        main(["curve", "voltage", "--model", "helmholtz", "--roughness", "2.5", "--at=-1,-0.5,0,0.5,1"])
    rows = [",".join(row.split(",")[:2]) for row in capsys.readouterr().out.splitlines()]
    (path := tmp_path / "rough.csv").write_text("\n".join(rows))
    found = fit(read(path).series, System(), "helmholtz", "roughness")
    assert found.parameters["roughness"].value == pytest.approx(2.5, rel=1e-4)
    assert "R" in page("data").widget("Free parameters").options


def test_the_new_page_opens_and_follows_a_drag(page):
    tab = page("bound?gamma=2")
    assert "How many ions are bound?" in tab.text
    ticket = tab.mounted("chart_ions")["follows"]
    request = {"view": ticket["view"], "link": ticket["link"] | {"gamma": "3"}, "parts": {"ions": ticket["span"]}}
    assert json.loads(FrameRequest.parse(json.dumps(request)).answer())["parts"]["ions"]["curves"]
