"""The dashboard's pages without a browser, through Streamlit's AppTest. A page opens in a tenth of a second.

It shows all that the server decides: words, charts' data, links, and what a control does. Layout, dragging and
the browser's history need `tests/browser`.
"""

import json
import re
import secrets
import sys
import time
from html import unescape
from types import SimpleNamespace
from unittest.mock import patch
from urllib.parse import parse_qsl, urlencode

import pytest
from streamlit.components.v2.component_manager import BidiComponentManager
from streamlit.proto.WidgetStates_pb2 import WidgetState, WidgetStates
from streamlit.testing.v1 import AppTest
from streamlit.util import calc_hash

from ocpdash import layout, shared, streamlit_internals
from tests.support.toy import until

_REGISTER = BidiComponentManager()  # a component registers once, and each AppTest would start with none


class _Session(AppTest):
    """It also sends what AppTest does not know of: the cookie, components' reports and open drawers."""

    def __init__(self, cookie):
        super().__init__(layout.PACKAGE / "router.py", default_timeout=90)
        self._bidi_component_manager, self.cookie, self.held = _REGISTER, cookie, {}

    def _run(self, widget_state=None, **options):
        states = WidgetStates(widgets=[*(widget_state.widgets if widget_state else ()), *self.held.values()])
        client = SimpleNamespace(cookies={shared.COOKIE: self.cookie} if self.cookie else {}, headers=[])
        main = sys.modules["__main__"]  # Streamlit puts the script there, and a spawned process would run it
        try:
            with patch("streamlit.runtime.context._get_client_context", lambda: client):
                super()._run(states, **options)
        finally:
            sys.modules["__main__"] = main
        assert not self.exception, (self.exception[0].message, self.exception[0].stack_trace[-3:])
        return self


class Page:
    """One tab. `app` is its AppTest, for any widget that has no method here."""

    def __init__(self, link, cookie):
        self.app, self.cookie, self._serial = _Session(cookie), cookie, 0
        self.app.context["url"] = "http://127.0.0.1/"
        self.go(link)

    def go(self, link):
        """To another page of this session, as by the navigation, or by a link with a query."""
        self.name, _, query = link.partition("?")
        self.app.held.clear()
        self.app._page_hash = calc_hash(self.name or "explore")
        self.app.query_params = dict(parse_qsl(query, keep_blank_values=True))
        self.app._run()

    def follow(self, label, index=0):
        """One of the page's own links."""
        target = [link.proto for link in self.app.get("page_link") if label in link.value][index]
        self.go(f"{target.page}?{target.query_string}")

    @property
    def settings(self):
        return dict(parse_qsl(self.mounted("address")["query"], keep_blank_values=True))

    @property
    def link(self):
        return f"{self.name}?{urlencode(self.settings, safe=',')}"

    def _components(self):
        return {part.key: part for part in self.app.get("bidi_component")}

    def mounted(self, key):
        """The data that a component was given."""
        return json.loads(self._components()[key].proto.json)

    @property
    def text(self):
        """The page's own words, those that follow the sliders, and what the sliders refuse."""
        markup = [part.proto.body for part in self.app.get("html") if not part.proto.body.startswith("<style")]
        lines = [unescape(re.sub("<[^>]+>", "", re.sub("</(p|h.|td|th)>", "\n", one))) for one in markup]
        for key in self._components():
            if key.startswith("words_"):
                lines += [" ".join(item) for item in self.mounted(key)["sketch"]["items"]]
            elif key.startswith("slider_"):
                lines.append(self.mounted(key)["refusal"])
        return "\n".join(filter(None, lines))

    def wait(self, condition):
        """Draws the page again and again, as a live run's polls do, until a condition holds or words show."""
        holds = condition if callable(condition) else lambda: condition in self.text

        def poll():
            time.sleep(0.1)  # the samplers give way to a page that is being drawn
            self.app.run()
            return holds()

        shared.pool().warm_up()  # the compiler would have to share the interpreter with the polls
        until(poll)

    def chart(self, key):
        return json.loads(self.mounted(f"chart_{key}")["figure"])

    def traces(self, key):
        """By name. Where several have one name, the last."""
        return {trace["name"]: trace for trace in self.chart(key)["data"]}

    def buttons(self, label):
        return [button for button in self.app.button if button.label.startswith(label)]

    def press(self, label, index=0):
        self.buttons(label)[index].click().run()

    def widget(self, label, index=0):
        """A box, list, switch or row of segments, by the start of its label."""
        kinds = ("text_input", "text_area", "selectbox", "multiselect", "toggle", "checkbox", "button_group")
        return [one for kind in kinds for one in self.app.get(kind) if one.label.startswith(label)][index]

    def set(self, label, value, index=0):
        self.widget(label, index).set_value(value).run()

    def _hold(self, identity, send=True, **value):
        self.app.held[identity] = WidgetState(id=identity, **value)
        if send:
            self.app.run()

    def report(self, key, value, session="", send=True):
        """What a component tells the server. Without `send`, it arrives together with the next input."""
        self._serial += 1
        state = json.dumps({"report": {"value": value, "serial": self._serial, "session": session}})
        self._hold(self._components()[key].proto.id, send, json_value=state)

    def slide(self, name, value, send=True):
        """The slider of a setting, moved or typed into."""
        (key,) = (key for key in self._components() if re.fullmatch(rf"slider_{name}_\d+", key))
        self.report(key, str(value), send=send)

    def open(self, label):
        """A drawer."""
        (drawer,) = (one for one in self.app.expander if one.label.startswith(label))
        self._hold(drawer.proto.id, bool_value=True)

    def upload(self, *files):
        self.app.file_uploader[0].set_value([(name, content, "text/plain") for name, content in files]).run()


@pytest.fixture
def page(monkeypatch):
    """Opens a link in a new tab, as a new visitor unless another tab's `cookie` is given."""
    monkeypatch.setattr(shared, "_pool", None)
    streamlit_internals.protect_quick_input()
    yield lambda link="", cookie=None: Page(link, secrets.token_hex(16) if cookie is None else cookie)
    if shared._pool:
        shared._pool.close()
