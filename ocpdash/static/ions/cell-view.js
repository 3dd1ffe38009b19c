// What the pictures of a simulated cell share. They follow one slider from charge to charge, say which they show,
// are drawn only while they can be seen, and can be saved.

import * as drag from "../drag/drag.js";
import { button, frame, make, save, say, theme } from "../shared/dom.js";
import { comment } from "../shared/tables.js";
import { Footage } from "./footage.js";

const PRINT_GRAIN = 4;
const LOST = "The ions could not be fetched. Trying again…";

export class Cell {
  follows = null;
  seen = 0;
  /** @type {Centres[] | undefined} what is shown, by species */
  centres;
  /** @type {import("./canvas-stage.js").Stage[]} */
  stages = [];
  onScreen = false;
  painting = 0;

  /** @param {HTMLElement} parent @param {string} title @param {CellData} data */
  constructor(parent, title, data) {
    this.data = this.latest = data;
    this.charge = data.charges[0];
    /** @type {Footage<Stills>} */
    this.stills = new Footage(data.run, () => this.repaint());
    this.pictures = make("div", { className: "pictures" });
    this.lead = make("b");
    this.words = make("span");
    const buttons = [
      button("CSV", "Download the ions' positions as CSV", () => this.saveData()),
      button("PNG", "Download the pictures as PNG", () => this.savePictures()),
    ];
    const framed = frame(parent, buttons, this.pictures, make("p", {}, this.lead, " ", this.words));
    this.element = framed.root;
    this.title = framed.title;
    this.title.textContent = title;
    this.element.classList.add("ocp-ions");
    this.look = theme(this.element);
    this.wake = () => this.repaint();
    this.sizes = new ResizeObserver(() => {
      for (const stage of this.stages) stage.measure();
      this.repaint();
    });
    this.sight = new IntersectionObserver((entries) => {
      this.onScreen = entries[entries.length - 1].isIntersecting;
      this.repaint();
    });
    this.sight.observe(this.pictures);
    document.addEventListener("visibilitychange", this.wake);
  }

  /** @param {import("./canvas-stage.js").Stage[]} stages */
  add(...stages) {
    this.stages = stages;
    this.pictures.append(...stages.map(({ root }) => root));
    for (const { canvas } of stages) this.sizes.observe(canvas);
  }

  get scrubbedBy() {
    return this.data.setting;
  }

  /** @param {CellData} data */
  update(data) {
    Object.assign(this, { latest: data, seen: data.seen, look: theme(this.element) });
    drag.updated(this);
    if (!drag.isHeld(this)) this.release();
  }

  /** @param {string[]} settings */
  hold(settings) {
    const stale = settings.some((name) => name !== this.scrubbedBy);
    this.element.classList.toggle("ocp-stale", stale);
    return true;
  }

  show() {}

  release() {
    this.element.classList.remove("ocp-stale");
    const another = this.latest.run !== this.data.run;
    this.data = this.latest;
    if (another) this.changeRun();
    this.scrub(this.data.value);
    this.repaint();
  }

  /** @param {number} value */
  scrub(value) {
    const { charges, reach, beyond } = this.data;
    const [before, charge] = [this.charge, charges[drag.nearest(this.data, value)]];
    const outside = reach && (value < reach[0] || value > reach[1]);
    this.charge = charge;
    say(this.lead, charge.lead);
    say(this.words, (outside && beyond) || charge.words);
    if (charge.excess !== before.excess) this.changeCharge();
  }

  changeRun() {
    this.stills = new Footage(this.data.run, this.wake);
    this.changeCharge();
  }

  changeCharge() {
    this.centres = undefined;
    this.repaint();
  }

  /** The run's latest configuration at this charge, once it has come. */
  get still() {
    return this.stills.get("", this.data.rounds)?.stills[this.charge.excess];
  }

  /** Those that are shown, of all species. */
  get ions() {
    return (this.centres ?? []).flatMap((centres, kind) => {
      const species = this.data.species[kind];
      return Array.from({ length: centres.length / 3 }, (_, ion) => {
        const [x, y, z] = centres.slice(3 * ion, 3 * ion + 3);
        return { x, y, z, radius: species.diameter / 2, species };
      });
    });
  }

  get visible() {
    return this.onScreen && !document.hidden;
  }

  repaint() {
    if (this.painting || !this.visible) return;
    this.painting = requestAnimationFrame((now) => {
      this.painting = 0;
      if (this.visible) this.paint(now);
    });
  }

  /** @param {number} _now */
  paint(_now) {
    this.centres = this.still;
    this.draw();
  }

  draw() {
    for (const stage of this.stages) stage.draw(this.look);
    if (!this.centres && this.stills.failed) say(this.stages[0].caption, LOST);
  }

  saveData() {
    const rows = this.ions.map(({ species, x, y, z }) => [species.name, x, y, z].join());
    const lines = [comment(this.data.note), comment(this.charge.lead), "series,x_over_a,y_over_a,z_over_a", ...rows];
    save(this.title.textContent ?? "", "csv", "text/csv", `\ufeff${lines.join("\n")}\n`);
  }

  /** Side by side, with their captions, and black on white like the charts' exports. */
  savePictures() {
    const look = { ...this.look, ink: "#000", paper: "#fff" };
    const [margin, line] = [12, 20];
    const width = this.stages.reduce((sum, stage) => sum + stage.width + margin, margin);
    const height = Math.max(...this.stages.map((stage) => stage.height)) + 2 * (line + margin);
    const canvas = make("canvas", { width: width * PRINT_GRAIN, height: height * PRINT_GRAIN });
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.scale(PRINT_GRAIN, PRINT_GRAIN);
    pen.fillStyle = look.paper;
    pen.fillRect(0, 0, width, height);
    Object.assign(pen, { fillStyle: look.ink, font: `13px ${look.font}` });
    let left = margin;
    for (const stage of this.stages) {
      const picture = make("canvas");
      stage.draw(look, picture, PRINT_GRAIN);
      pen.drawImage(picture, left, margin + line, stage.width, stage.height);
      pen.fillText(stage.caption.textContent ?? "", left, margin + 12);
      left += stage.width + margin;
    }
    pen.fillText(this.charge.lead, margin, height - margin);
    canvas.toBlob((blob) => blob && save(this.title.textContent ?? "", "png", "image/png", blob));
  }

  remove() {
    this.onScreen = false;
    drag.removed(this);
    this.sizes.disconnect();
    this.sight.disconnect();
    document.removeEventListener("visibilitychange", this.wake);
  }
}
