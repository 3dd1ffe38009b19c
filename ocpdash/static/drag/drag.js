// Joins the sliders to the parts of the page. From a slider's first move until the server has drawn its last value,
// the parts show frames in place of what the server drew. A part that has all its pictures along a slider needs none.

import { written } from "../slider/track.js";
import { Keyframes } from "./keyframes.js";
import { warmUp } from "./socket.js";

export const REST_MS = 70; // after which the exact frame is asked for
const GIVE_UP_MS = 20000; // on an answer from the server

/** @type {Set<Part>} */
const parts = new Set();
/** @type {Set<Part>} */
const held = new Set();
/** @type {Map<string, {value: number, serial: number}>} settings that the server has been sent, and has not drawn */
const sent = new Map();
/** @type {{key: string, frames: Keyframes} | undefined} the latest slider's */
let store;
/** @type {{name: string, value: number, position: number, home: boolean, frames: Keyframes | undefined} | undefined} */
let thumb;
/** @type {Ticket | null} the latest, which has the page's settings */
let ticket = null;
let moving = false;
let lastSerial = 0;
let painting = 0;
let resting = 0;
let givingUp = 0;

/** @param {Element} element */
function onScreen(element) {
  const box = element.getBoundingClientRect();
  return box.bottom > 0 && box.top < innerHeight && box.width > 0;
}

/** @param {string} name @param {import("../slider/track.js").Track} track */
function framesFor(name, track) {
  const shown = [...parts].flatMap((part) => (part.follows && onScreen(part.element) ? [part.follows] : []));
  if (!ticket || !shown.length || !(name in ticket.link)) return undefined;
  const link = { ...ticket.link, [name]: "" };
  for (const [setting, { value }] of sent) if (setting in link && setting !== name) link[setting] = written(value);
  const request = { view: ticket.view, link, parts: Object.fromEntries(shown.map(({ part, span }) => [part, span])) };
  const key = JSON.stringify([request, track.stops]);
  if (store?.key !== key) {
    store?.frames.aimAt(null);
    store = { key, frames: new Keyframes(name, track, request, repaint) };
  }
  return store.frames;
}

function repaint() {
  if (!painting) painting = requestAnimationFrame(paint);
}

function paint() {
  painting = 0;
  if (!thumb) return;
  const adrift = !thumb.home || sent.size > 0;
  const around = thumb.frames?.around(thumb.position);
  document.body.classList.toggle("ocp-adrift", adrift);
  document.body.classList.toggle("ocp-moving", moving);
  if (!adrift) return releaseAll();
  for (const part of parts) {
    const name = part.follows?.part ?? "";
    const [before, after] = [around?.before.parts[name], around?.after.parts[name]];
    const scrubbed = part.scrubbedBy === thumb.name;
    if (!scrubbed && (!around || (part.follows && !before))) continue;
    if ((!moving && part.seen >= lastSerial) || !part.hold([thumb.name, ...sent.keys()])) continue;
    held.add(part);
    if (scrubbed) part.scrub?.(thumb.value);
    else if (around && before) part.show([before, after, around.share]);
  }
}

/** The stop that is nearest to a slider's value. @param {Stops} stops @param {number} value */
export function nearest({ at }, value) {
  return at.reduce((best, stop, index) => (Math.abs(stop - value) < Math.abs(at[best] - value) ? index : best), 0);
}

function releaseAll() {
  for (const part of held) part.release();
  held.clear();
}

function finish() {
  clearTimeout(givingUp);
  thumb = undefined;
  sent.clear();
  releaseAll();
  document.body.classList.remove("ocp-adrift", "ocp-moving");
}

/** A pointer or the focus has come to a slider. @param {string} name @param {import("../slider/track.js").Track} track @param {number} value */
export function prepare(name, track, value) {
  if (!moving) framesFor(name, track)?.scout(value);
}

/** @param {string} name @param {import("../slider/track.js").Track} track @param {number} value @param {number} start */
export function move(name, track, value, start) {
  const position = track.positionOf(value);
  const begins = !(moving && thumb?.name === name);
  const frames = begins ? framesFor(name, track) : thumb?.frames;
  if (begins) frames?.scout(start);
  const step = begins ? 0 : position - (thumb?.position ?? position);
  thumb = { name, value, position, home: value === start, frames };
  moving = true;
  frames?.aimAt(position + 6 * step); // where the thumb will be when the answer comes
  clearTimeout(givingUp);
  clearTimeout(resting);
  resting = setTimeout(() => frames?.exactly(value), REST_MS);
  repaint();
}

/** A slider was let go. `serial` is that of its report, or 0 if it is where it began. @param {string} name @param {number} value @param {number} serial */
export function letGo(name, value, serial) {
  moving = false;
  clearTimeout(resting);
  thumb?.frames?.aimAt(null);
  if (serial) {
    sent.set(name, { value, serial });
    lastSerial = serial;
  }
  if (!sent.size) return finish();
  givingUp = setTimeout(finish, GIVE_UP_MS);
  for (const part of parts) updated(part);
  repaint();
}

export const isMoving = () => moving;

/** Whether a part must put off drawing what the server has sent it. @param {Part} part */
export const isHeld = (part) => held.has(part);

/** A part has new data from the server. @param {Part} part */
export function updated(part) {
  if (part.follows && !parts.has(part)) setTimeout(warmUp, 300);
  parts.add(part);
  if (part.follows && part.seen >= Math.max(...[...parts].map((other) => other.seen))) ticket = part.follows;
  if (moving || !thumb || part.seen < lastSerial) return;
  if (held.delete(part)) part.release();
  if (!held.size) finish();
}

/** @param {Part} part */
export function removed(part) {
  parts.delete(part);
  if (held.delete(part) && !held.size && !moving) finish();
}
