// The lattice's ions in motion, from above and in three dimensions.

import { component } from "../shared/component.js";
import { button, make, say } from "../shared/dom.js";
import { circle, GREY, plate, Stage } from "./canvas-stage.js";
import { Cell } from "./cell-view.js";
import { Reel } from "./film-player.js";
import { Footage } from "./footage.js";
import { Solid } from "./lattice-3d.js";

const FRAME_MS = 1000 / 30;
const EARLY_MS = 4; // a screen's frame that comes this little before ours will do

// A visitor's choice outlasts a change of settings, which makes a new film.
let playing = !matchMedia("(prefers-reduced-motion: reduce)").matches;

class LatticeFilm extends Cell {
  /** @type {Reel | undefined} */
  reel;
  due = 0;
  dirty = true;

  /** @param {HTMLElement} parent @param {CellData} data */
  constructor(parent, data) {
    super(parent, "Electrode 1, simulated", data);
    /** @type {Footage<Film>} */
    this.films = new Footage(data.run, this.wake);
    const solid = new Solid();
    this.above = new Stage("above", "The ions that are bound to metal 1, from above", (sheet) => this.fromAbove(sheet));
    this.whole = new Stage("whole", "The cell in three dimensions. The arrow keys turn it.", (sheet) =>
      solid.paint(sheet, this.data, this.centres?.[0] ?? []),
    );
    this.whole.canvas.title = "Drag to turn it. A double click turns it back.";
    this.whole.handle(
      (right, down) => {
        solid.turn(right, down);
        this.repaint();
      },
      () => {
        solid.reset();
        this.repaint();
      },
    );
    this.add(this.above, this.whole);
    this.steps = make("span", { className: "steps" });
    this.pause = button("", "", () => this.play(!playing));
    this.pause.className = "pause";
    this.title.after(this.steps, this.pause);
    this.play(playing);
  }

  /** @param {boolean} on */
  play(on) {
    playing = on;
    this.pause.textContent = on ? "Pause" : "Play";
    this.pause.title = this.pause.ariaLabel = `${this.pause.textContent} the ions`;
    this.repaint();
  }

  changeRun() {
    this.films = new Footage(this.data.run, this.wake);
    super.changeRun();
  }

  changeCharge() {
    this.reel = undefined;
    super.changeCharge();
  }

  repaint() {
    this.dirty = true;
    super.repaint();
  }

  /** A slow browser plays more slowly, and leaves out no frame. @param {number} now */
  paint(now) {
    const still = this.still;
    if (playing && now >= this.due - EARLY_MS) {
      this.due = Math.max(this.due + FRAME_MS, now + FRAME_MS / 2);
      this.advance();
    }
    this.centres = this.reel ? [this.reel.centres] : (this.centres ?? still);
    if (this.dirty) {
      const { side, depth } = this.data;
      say(this.steps, this.reel?.words ?? (playing && this.films.failed ? "Waiting for the film…" : ""));
      say(this.whole.caption, `The cell, ${side}×${side}×${depth}, with metal 1 on top`);
      this.draw();
    }
    this.dirty = false;
    if (playing) super.repaint();
  }

  /** A film that has ended begins again, and is replaced if the run has gone further. */
  advance() {
    if (this.reel && !this.reel.ended) this.reel.advance();
    else {
      const film = this.films.get(`?excess=${this.charge.excess}`, this.data.rounds);
      if (!film) return;
      this.reel = new Reel(film);
    }
    this.dirty = true;
  }

  /** @param {Sheet} sheet */
  fromAbove(sheet) {
    const { pen } = sheet;
    const [{ contact, colour, diameter }] = this.data.species;
    const [size, centres] = [plate(sheet), this.centres?.[0] ?? []];
    const scale = size / this.data.side;
    pen.fillStyle = `${GREY}24`;
    for (let line = 1; line < this.data.side && scale > 6; line++) {
      pen.fillRect(Math.round(line * scale), 0, 1, size);
      pen.fillRect(0, Math.round(line * scale), size, 1);
    }
    let bound = 0;
    for (let at = 0; at < centres.length; at += 3) {
      if (centres[at + 2] >= contact) continue;
      circle(pen, centres[at] * scale, centres[at + 1] * scale, (scale * diameter) / 2);
      bound++;
    }
    pen.fillStyle = colour;
    pen.fill();
    say(this.above.caption, this.centres ? `From above: ${bound} bound ion${bound === 1 ? "" : "s"}` : "From above");
  }
}

export default component((parent, _, /** @type {CellData} */ data) => new LatticeFilm(parent, data));
