"""A lesson's question always stands beside the chart that it speaks of."""

import json

from streamlit.proto.WidgetStates_pb2 import WidgetState

TRIED, ANSWERED = 1, 2


def place(index, stage=0):
    return 3 * index + stage


def test_going_back_to_the_question_puts_the_sliders_back(page):
    tab = page("lessons?lesson=3&step=2&present=1")
    link, chart = tab.link, tab.chart("lesson_7")
    tab.report("clicker", place(7, TRIED))
    tab.slide("gamma", 4)
    tab.slide("voltage", 0.2)
    tab.report("clicker", place(7))
    assert (tab.link, tab.chart("lesson_7")) == (link, chart)


def test_a_links_sliders_wait_until_the_question_is_past(page):
    plain, altered = (page(f"lessons?lesson=1&step=1{more}") for more in ("", "&diameter=4"))
    assert altered.chart("lesson_0") == plain.chart("lesson_0")
    assert altered.mounted("drawing")["sketch"] == plain.mounted("drawing")["sketch"]
    altered.press("Skip the prediction")
    assert altered.settings["diameter"] == "4" and altered.chart("lesson_0") != plain.chart("lesson_0")


def test_a_steps_precision_is_not_left_to_a_step_that_has_no_slider_for_it(page):
    tab = page("lessons?lesson=5&step=2")
    tab.press("Skip the prediction")
    tab.slide("precision", 0.2)
    tab.press("Previous")
    assert tab.settings["precision"] == "0.02"


def test_a_value_that_arrives_with_the_clickers_press_stays_in_its_own_step(page):
    tab = page("lessons?present=1")
    tab.report("clicker", place(0, ANSWERED))
    ids = {part.key: part.proto.id for part in tab.app.get("bidi_component")}
    for key, value in ("clicker", place(1)), ("slider_diameter_1", "4"):
        report = {"value": value, "serial": 100, "session": ""}
        tab.app.held[ids[key]] = WidgetState(id=ids[key], json_value=json.dumps({"report": report}))
    tab.app.run()
    assert (tab.settings["step"], tab.settings["diameter"]) == ("2", "2")
