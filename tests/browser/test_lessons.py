"""The lessons in a browser: for a student, on a projector, and on paper."""

import re

from playwright.sync_api import expect

from ocpdash.lessons import LESSONS

STEPS = [step for lesson in LESSONS for step in lesson.steps]
# Whatever is drawn beyond the window, and the page's own scrolling.
OVERFLOW = """() => {
  const main = document.querySelector('[data-testid=stMain]');
  const parts = [...main.querySelectorAll('p, li, figcaption, button, input, canvas, .plot, .ocp-answer')];
  const cut = parts.filter(part => part.checkVisibility() && part.getBoundingClientRect().bottom > innerHeight);
  return [...cut.map(part => part.textContent), ...(main.scrollHeight > main.clientHeight ? ['scrolls'] : [])];
}"""
# At the first stage PageUp does nothing, but a clicker that is listening takes it.
LISTENING = "!document.body.dispatchEvent(new KeyboardEvent('keydown', {key: 'PageUp', cancelable: true}))"


def choice(tab, words):
    return tab.page.locator(".ocp-question li", has=tab.page.get_by_text(words, exact=True))


def test_a_prediction_is_marked_and_only_then_does_the_chart_answer(visit):
    tab = visit("lessons?lesson=2&step=3")
    expect(tab.page).to_have_url(re.compile("temperature=0&"))
    tab.shows("the zone near a metal")
    assert "Full theory" not in tab.traces("lesson_5")
    expect(tab.page.get_by_role("slider")).to_have_count(0)
    assert "That is so for a cloud" not in tab.page.content()

    choice(tab, "less").get_by_role("button").press("Enter")
    expect(choice(tab, "less")).to_contain_text(re.compile("Your prediction: wrong.*That is so for a cloud"))
    expect(choice(tab, "less").get_by_role("button")).to_be_focused()
    tab.wait_for_trace("lesson_5", "Full theory")
    expect(choice(tab, "more")).not_to_contain_text("Right")
    expect(tab.page.get_by_text("fourth root")).to_have_count(0)

    tab.button("Show the answer").click()
    tab.shows("4.8 times the limit")
    expect(choice(tab, "more")).to_contain_text("Right")
    expect(choice(tab, "the same")).to_contain_text("dipoles push less")
    ions = tab.page.locator(".ocp-panels path").nth(1)
    before = ions.get_attribute("d").count("M")
    tab.hold("Ion density", 400)
    tab.shows("the trend has turned")
    assert ions.get_attribute("d").count("M") > 3 * before
    tab.page.mouse.up()

    assert "Full theory" not in visit(tab.link("density=0.5&")).traces("lesson_5")
    tab.button("Go on").press("Enter")
    expect(tab.page).to_have_url(re.compile("lesson=3&step=1&.*temperature=50&"))
    expect(tab.page.get_by_text("The capacitance collapses when")).to_be_focused()
    tab.predict(0)
    tab.shows("Your prediction: right")


def test_a_toy_waits_for_the_prediction_too(visit):
    tab = visit("lessons?lesson=1&step=3")
    toy = tab.page.locator(".ocp-toy")
    for figures in ["0% gathered", "22.1 µF/cm²", "1.00 times"], ["10.0 Å", "?", "?"], ["6.00 Å", "?", "?"]:
        expect(toy.locator("b")).to_have_text(figures)
        expect(toy.locator(".curve")).to_have_count(0)
        expect(toy.get_by_role("slider")).to_have_count(0)
        tab.predict()
        expect(toy.locator(".curve").first).to_be_visible()
        tab.button("Next").click()


def test_a_clicker_goes_through_every_stage_and_each_fits_the_projector(visit):
    tab = visit("lessons?present=1", reduced_motion="reduce")
    tab.page.wait_for_function(LISTENING)
    tab.wait("lesson_0", "plot.layout.font.size === 20")
    for index, step in enumerate(STEPS):
        for key, words in ("PageDown", step.setting), ("ArrowRight", step.task), ("ArrowDown", step.explanation):
            tab.shows(words)
            tab.drawn()
            if step.simulate and words != step.setting:  # the clicker has started it
                if step.own_run and words == step.explanation:
                    tab.shows(re.compile("million moves gave .*, and .* million moves gave"))
                    tab.wait_for_trace(f"lesson_{index}", "Before")
                tab.shows("Finished")
                expect(tab.button("Sharpen further")).to_be_visible()
            if not step.chart and words == step.explanation:
                tab.shows(re.compile("100% gathered|touching the metal|apart, as bound ions"))
            assert tab.page.evaluate(OVERFLOW) == [], (index, words)
            tab.page.keyboard.press(key)
    tab.shows(STEPS[-1].explanation)
    for key in "PageUp", "ArrowLeft", "ArrowUp":  # faster than the server answers
        tab.page.keyboard.press(key)
    tab.shows(STEPS[-2].explanation)
    assert tab.page.evaluate("document.getAnimations().length") == 0


def test_a_clicker_works_after_a_drag_and_leaves_the_keyboard_its_sliders(visit):
    tab = visit("lessons?present=1")
    tab.page.wait_for_function(LISTENING)
    tab.predict(2)
    tab.nudge("Ion diameter")
    expect(tab.page).to_have_url(re.compile("diameter=3&"))
    tab.hold("Ion diameter", 600)
    tab.page.mouse.up()
    expect(tab.page).to_have_url(re.compile("diameter=8&"))
    tab.page.keyboard.press("ArrowRight")
    tab.shows("Ions 8 Å wide")
    for _ in range(2):
        tab.page.keyboard.press("PageUp")
    tab.shows("Predict first")
    expect(choice(tab, "halve")).not_to_contain_text("right")
    tab.predict(1)
    for _ in range(2):
        tab.page.keyboard.press("PageDown")
    tab.shows(STEPS[1].question)
    expect(tab.page.locator(".ocp-question li :focus")).to_have_count(0)

    tab.page.get_by_text("Presentation mode").click()
    tab.shows("Goal:")
    tab.drawn()
    assert tab.page.evaluate("dispatchEvent(new KeyboardEvent('keydown', {key: 'PageDown', cancelable: true}))")


def test_a_clicker_goes_on_after_a_typed_value_and_takes_one_that_had_no_enter(visit):
    tab = visit("lessons?present=1")
    tab.page.wait_for_function(LISTENING)
    tab.predict(2)
    tab.box("Ion diameter").fill("5")
    tab.page.keyboard.press("ArrowLeft")  # the caret's, while the value is being typed
    tab.page.keyboard.type("1")
    tab.page.keyboard.press("Enter")
    tab.page.keyboard.press("ArrowRight")
    tab.shows("Ions 15 Å wide")
    tab.page.keyboard.press("ArrowLeft")
    expect(tab.button("Show the answer")).to_be_visible()
    tab.drawn()
    tab.box("Ion diameter").fill("6")
    tab.page.keyboard.press("PageDown")
    tab.shows("Ions 6 Å wide")


def test_going_back_to_a_toys_question_puts_its_handle_back(visit):
    tab = visit("lessons?lesson=2&step=1&present=1")
    distance = tab.page.locator(".ocp-toy b").first
    tab.predict()
    tab.page.locator(".ocp-toy .handle").press("Home")
    expect(distance).not_to_have_text("10.0 Å")
    tab.page.keyboard.press("PageUp")
    tab.shows("Predict first")
    expect(distance).to_have_text("10.0 Å")


def test_each_student_has_a_run_of_their_own_to_sharpen_and_keeps_the_keyboard_on_its_button(visit):
    for _ in range(2):
        tab = visit("lessons?lesson=5&step=2")
        tab.predict()
        tab.button("Run Monte Carlo").press("Enter")
        expect(tab.button("Sharpen further")).to_be_focused()
    tab.nudge("Precision", "End")
    expect(tab.page).to_have_url(re.compile("precision=0.2&"))
    tab.drawn()
    expect(tab.page.get_by_role("slider", name="Precision")).to_have_value("1")


def test_the_teacher_has_every_goal_timing_link_and_answer_on_one_sheet(visit):
    tab = visit("lessons", color_scheme="dark")
    tab.page.get_by_role("link", name="Teacher's page").click()
    for lesson in LESSONS:
        section = tab.page.locator(".ocp-handout section", has_text=f"{lesson.title} {lesson.minutes} min")
        for words in lesson.goal, *(words for step in lesson.steps for words in (step.question, step.explanation)):
            expect(section).to_contain_text(words)
    links = tab.page.locator(".ocp-handout a").evaluate_all("links => links.map(link => link.href)")
    assert len(set(links)) == len(STEPS)
    visit("", links[7]).shows(STEPS[7].question)

    tab.page.evaluate("window.print = () => { document.title = 'printed'; }; 0")
    tab.button("Print").click()
    expect(tab.page).to_have_title("printed")
    for paper in "A4", "Letter":
        assert len(re.findall(rb"/Type /Page\b", tab.page.pdf(format=paper))) == 1
    tab.page.emulate_media(media="print")
    expect(tab.page.locator(".ocp-handout p").first).to_have_css("color", "rgb(0, 0, 0)")
