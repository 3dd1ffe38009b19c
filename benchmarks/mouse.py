"""A mouse that, like a real one, reports by the clock and does not wait for the page."""

import asyncio
import time
from collections.abc import Sequence
from typing import Any

import numpy as np

_REPORTS_A_SECOND = 125


async def sweep(page: Any, x: float, y: float, turns: Sequence[float], pixels_a_second: float) -> None:
    """With the button held, at an even speed through these offsets from x."""
    mouse, started, reports = await page.context.new_cdp_session(page), time.perf_counter(), []
    times = np.r_[0, np.cumsum(np.abs(np.diff(turns)))] / pixels_a_second
    while (elapsed := time.perf_counter() - started) < times[-1]:
        place = {"x": x + round(np.interp(elapsed, times, turns)), "y": y, "button": "left", "buttons": 1}
        reports.append(asyncio.create_task(mouse.send("Input.dispatchMouseEvent", {"type": "mouseMoved", **place})))
        await asyncio.sleep(1 / _REPORTS_A_SECOND)
    await asyncio.gather(*reports)
