"""The frames of a drag, and the socket that serves them. No browser is needed."""

import asyncio
import json
import math
import threading
from concurrent.futures import wait
from functools import partial
from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from starlette.websockets import WebSocket

from ocpcore import InputError
from ocpdash.charts.base.figure import to_json
from ocpdash.views.frames import VIEWS, FrameRequest
from ocpdash.views.view import Given
from ocpdash.web import frames


def page(name, **changes):
    return Given(VIEWS[name], {field.name: field.default for field in VIEWS[name].fields} | changes)


def request(name="explore", link=None, span=(-1, 1), **changes):
    sent = {"view": name, "link": page(name).ticket()["link"] | (link or {})}
    return json.dumps(sent | {"parts": dict.fromkeys(VIEWS[name].parts, span)} | changes)


@pytest.mark.parametrize(("name", "part"), [("explore", "voltage"), ("layer", "scene"), ("lessons", "answer")])
def test_a_frame_is_what_the_page_would_draw(name, part):
    moved = page(name, temperature=77.0, diameter=3.0)
    frame = FrameRequest.parse(json.dumps(moved.ticket() | {"parts": {part: moved.span}})).answer()
    assert frame == to_json({"parts": {part: moved.part(part).sketch()}})
    assert frame != FrameRequest.parse(request(name, parts={part: moved.span})).answer()


@pytest.mark.parametrize("name", VIEWS)
@settings(max_examples=8)
@given(data=st.data())
def test_any_allowed_setting_gives_a_frame_or_a_reason(name, data):
    numbers = [field for field in VIEWS[name].fields if hasattr(field, "stops")]
    link = {n.name: str(data.draw(st.sampled_from([n.default, n.low, n.high, *n.stops[-1:]]))) for n in numbers}
    span = data.draw(st.sampled_from([(-1, 1), (-1e9, 1e9), (0, 1e-6)]))
    try:
        frame = FrameRequest.parse(request(name, link, span=span)).answer()
    except InputError as error:
        assert name == "liquids" and error.reason  # no such liquid may be simulated
    else:
        assert json.loads(frame)["parts"].keys() == VIEWS[name].parts.keys() and len(frame) < 200_000


BAD = {
    "": "JSON object",
    "[1]": "JSON object",
    " " * 5000: "4096 characters",
    request(view="../runs"): "not one of explore",
    request(link={"density": "nan"}): "density: 'nan' is not allowed",
    request(link={"density": 0.1}): "link of texts",
    request(link={"colour": "red"}): "'colour' is missing, or is no setting",
    request(link={"pins": ",".join(f"virial_0_0.01_{n}_600_1_5_2_1" for n in range(1, 9))}): "4 at most",
    request(span=[1, -1]): "must rise",
    request(span=[0, 1e300]): "span: '1e+300'",
    request(span=None): "JSON object",
    request(parts={"map": [-1, 1]}): "'map' is not one of",
    request(parts=[[]]): "JSON object",
}


def conversation(service, *texts):
    """What a socket is sent in answer."""
    incoming = [{"type": "websocket.connect"}, *({"type": "websocket.receive", "text": text} for text in texts)]
    incoming.append({"type": "websocket.disconnect", "code": 1000})
    sent = []

    async def receive():
        return incoming.pop(0)

    async def send(message):
        sent.append(message)

    asyncio.run(service.serve(WebSocket({"type": "websocket"}, receive, send)))
    return sent


def test_a_bad_request_is_told_why_and_the_socket_goes_on():
    *refusals, good = (json.loads(sent["text"]) for sent in conversation(frames.Frames(), *BAD, request())[1:])
    for cause, refusal in zip(BAD.values(), refusals, strict=True):
        assert cause in refusal["error"]
    assert len(good["parts"]["voltage"]["curves"]) == 4


def test_frames_are_shared_and_their_memory_and_sockets_are_bounded(monkeypatch):
    computed, answer = [], FrameRequest.answer
    monkeypatch.setattr(FrameRequest, "answer", lambda asked: computed.append(asked) or answer(asked))
    first, *others = (request(link={"gamma": str(n)}) for n in range(1, 5))
    monkeypatch.setattr(frames, "_KEPT_CHARACTERS", 2.5 * len(conversation(frames.Frames(), first)[1]["text"]))
    service = frames.Frames()
    computed.clear()
    conversation(service, first)
    conversation(service, first)
    assert len(computed) == 1
    conversation(service, *others, first)
    assert len(computed) == 5
    monkeypatch.setattr(frames, "MOST_SOCKETS", 0)
    assert [sent["type"] for sent in conversation(service, first)] == ["websocket.close"]


def test_a_new_drag_has_its_first_frames_before_a_class_that_has_long_been_waiting():
    painter, free, order = frames._Painter(), threading.Event(), []
    painter.submit(SimpleNamespace(answer=free.wait), -math.inf)
    asked = [("later", 98.0, had) for had in range(5, 15)] + [("first", 100.0, had) for had in range(5)]
    answers = [
        painter.submit(SimpleNamespace(answer=partial(order.append, name)), frames._due(now, had))
        for name, now, had in asked
    ]
    free.set()
    wait(answers)
    assert order == ["first"] * 5 + ["later"] * 10
