"""The paper's figures: which results they show, and where their links lead."""

from ocpcore.runs.scheduling.worker_threads import WorkerThreads


def has_chart(tab):
    return any(key.startswith("chart_paper") for key in tab._mounted())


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
