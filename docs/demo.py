"""Films the README's moving picture in real time: a slider is dragged, and a run sharpens. `make demo` runs it."""

import base64
import io
import math
import time
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import Page

from benchmarks.servers import dashboard
from tests.support.harness import chromium

TARGET = Path(__file__).with_name("explore.gif")
MOST_BYTES = 2_000_000
WINDOW = {"width": 1280, "height": 760}
FRAME_SECONDS, LAST_SECONDS = 0.07, 2.5
# A film of a page has no pointer.
POINTER = """() => {
  const dot = document.body.appendChild(document.createElement('div'));
  dot.style.cssText = `position: fixed; z-index: 9999999; width: 26px; height: 26px; margin: -13px; left: -50px;
    border: 2px solid #222; border-radius: 50%; background: rgb(230 159 0 / 45%); pointer-events: none`;
  addEventListener('pointermove', ({x, y}) => Object.assign(dot.style, {left: `${x}px`, top: `${y}px`}), true);
}"""

Point = tuple[float, float]


def glide(page: Page, start: Point, end: Point, seconds: float) -> Point:
    begun, share = time.monotonic(), 0.0
    while share < 1:
        share = min((time.monotonic() - begun) / seconds, 1)
        eased = (1 - math.cos(math.pi * share)) / 2
        page.mouse.move(*(a + eased * (b - a) for a, b in zip(start, end, strict=True)))
    return end


def act(page: Page) -> None:
    slider, button = (
        page.get_by_role("slider", name="Temperature T"),
        page.get_by_role("button", name="Run Monte Carlo"),
    )
    track, target = slider.bounding_box(), button.bounding_box()
    assert track and target
    x, y = track["x"] + 8 + float(slider.input_value()) * (track["width"] - 16), track["y"] + track["height"] / 2
    here = glide(page, (x + 150, y + 90), (x, y), 0.6)
    page.mouse.down()
    for pixels, seconds in (30, 1.2), (-26, 1.8), (-5, 0.9):
        here = glide(page, here, (x + pixels, y), seconds)
    page.wait_for_timeout(200)
    page.mouse.up()
    glide(page, here, (target["x"] + target["width"] - 14, target["y"] + target["height"] - 8), 1.0)
    page.mouse.down()
    page.mouse.up()
    page.get_by_text("Finished").wait_for()
    page.wait_for_timeout(700)


def film(page: Page) -> list[tuple[float, bytes]]:
    """The frames that the browser painted, with their times."""
    frames, browser = [], page.context.new_cdp_session(page)

    def keep(frame: dict[str, Any]) -> None:
        frames.append((frame["metadata"]["timestamp"], base64.b64decode(frame["data"])))
        browser.send("Page.screencastFrameAck", {"sessionId": frame["sessionId"]})

    browser.on("Page.screencastFrame", keep)
    browser.send("Page.startScreencast", {"format": "png", "everyNthFrame": 2})
    act(page)
    browser.send("Page.stopScreencast")
    return [*frames, (frames[-1][0] + FRAME_SECONDS, page.screenshot())]


def encode(frames: list[tuple[float, bytes]]) -> bytes:
    """All frames share one palette, so that only what changes is stored."""
    kept = [frames[0]]
    for frame in frames[1:]:
        if frame[0] - kept[-1][0] >= FRAME_SECONDS or frame is frames[-1]:
            kept.append(frame)
    images = [Image.open(io.BytesIO(content)).convert("RGB") for _, content in kept]
    sample = Image.fromarray(np.vstack([images[len(images) // 4], images[-1]]))
    palette = sample.quantize(127, Image.Quantize.MAXCOVERAGE, kmeans=1)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    seconds = [*np.diff([moment for moment, _ in kept]), LAST_SECONDS]
    first.save(
        file := io.BytesIO(), "GIF", save_all=True, append_images=rest, duration=[1000 * s for s in seconds], loop=0
    )
    return file.getvalue()


def main() -> None:
    with dashboard() as server, chromium() as browser:
        page = browser.new_page(viewport=WINDOW)
        page.set_default_timeout(180_000)
        page.goto(f"{server.url}?seed=2&precision=0.1")  # a first run waits for the compiler
        page.get_by_role("button", name="Run Monte Carlo").click()
        page.get_by_text("Finished").wait_for()
        page.goto(server.url)
        page.locator(".plot .xtitle").nth(1).wait_for()
        page.evaluate(POINTER)
        page.wait_for_timeout(1500)
        content = encode(film(page))
    if len(content) > MOST_BYTES:
        raise SystemExit(f"The picture has {len(content):,} bytes, and may have {MOST_BYTES:,}.")
    TARGET.write_bytes(content)
    print(f"{TARGET.name}: {len(content):,} bytes")


if __name__ == "__main__":
    main()
