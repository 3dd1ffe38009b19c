// A liquid's spheres to scale: a section through the cell, and the layer at the metal.

import { component } from "../shared/component.js";
import { say } from "../shared/dom.js";
import { circle, GREY, label, plate, Stage, sphere } from "./canvas-stage.js";
import { Cell } from "./cell-view.js";

const METAL = 22; // pixels

class Section extends Cell {
  /** Where the section is cut, as a share of the side. */
  cut = 0.5;

  /** @param {HTMLElement} parent @param {CellData} data */
  constructor(parent, data) {
    super(parent, "Electrode 1, to scale", data);
    this.through = new Stage("through", "A section through the liquid", (sheet) => this.section(sheet));
    this.layer = new Stage("layer", "The layer at the metal. The up and down keys move the section.", (sheet) =>
      this.atTheMetal(sheet),
    );
    this.layer.canvas.title = "Drag the dashed line to move the section.";
    this.layer.handle(
      (_, down) => this.cutAt(this.cut + down / Math.min(this.layer.width, this.layer.height)),
      () => this.cutAt(0.5),
    );
    // A finger cannot drag upright, which scrolls.
    this.layer.canvas.onclick = ({ offsetY }) => this.cutAt(offsetY / Math.min(this.layer.width, this.layer.height));
    this.add(this.through, this.layer);
  }

  /** @param {number} share */
  cutAt(share) {
    this.cut = Math.min(Math.max(share, 0), 1);
    this.repaint();
  }

  /** The cell repeats along the metal, so a sphere at one edge also shows at the other. @param {number} centre @param {number} radius */
  copies(centre, radius) {
    const { side } = this.data;
    return [centre - side, centre, centre + side].filter((place) => place > -radius && place < side + radius);
  }

  /** Spheres that the plane cuts are flat discs of the cut's own radius. Those just behind it are faint. @param {Sheet} sheet */
  section(sheet) {
    const { pen, width, height } = sheet;
    const { side, depth, species } = this.data;
    const scale = Math.min(width / side, (height - METAL - 1) / depth);
    const sight = Math.max(side / 5, ...species.map(({ diameter }) => diameter));
    pen.translate(Math.round((width - side * scale) / 2), METAL);
    pen.fillStyle = `${GREY}66`;
    pen.fillRect(0, -METAL, side * scale, METAL);
    label(sheet, "Metal 1", 8, -7);
    species.forEach(({ name, colour }, index) => {
      const x = side * scale - 68 * (species.length - index);
      pen.drawImage(sphere(sheet, colour, 5, 0), x, -16, 10, 10);
      label(sheet, name[0].toUpperCase() + name.slice(1), x + 14, -7);
    });
    pen.strokeStyle = `${GREY}88`;
    pen.beginPath();
    pen.rect(0, 0, side * scale, depth * scale);
    pen.stroke();
    pen.clip();
    const near = this.ions
      .map((ion) => ({ ...ion, behind: (((((this.cut + 1.5) * side - ion.y) % side) + side) % side) - side / 2 }))
      .filter(({ behind, radius }) => behind > -radius && behind < sight)
      .sort((a, b) => b.behind - a.behind);
    for (const { x, z, radius, behind, species } of near.filter(({ behind }) => behind > 0)) {
      const size = radius * scale;
      const sprite = sphere(sheet, species.colour, size, behind < sight / 2 ? 0.68 : 0.84);
      for (const place of this.copies(x, radius))
        pen.drawImage(sprite, place * scale - size, z * scale - size, 2 * size, 2 * size);
    }
    for (const { x, z, radius, behind, species } of near.filter(({ behind, radius }) => behind < radius)) {
      pen.beginPath();
      for (const place of this.copies(x, radius))
        circle(pen, place * scale, z * scale, Math.sqrt(radius ** 2 - behind ** 2) * scale);
      pen.fillStyle = species.colour;
      pen.fill();
    }
    say(this.through.caption, `Section at y = ${(this.cut * side).toFixed(1)} a; faint ions lie behind it`);
  }

  /** @param {Sheet} sheet */
  atTheMetal(sheet) {
    const { pen, look } = sheet;
    const size = plate(sheet);
    const scale = size / this.data.side;
    const touching = this.ions.filter(({ z, species }) => z < species.contact).sort((a, b) => b.z - a.z);
    for (const { x, y, radius, species } of touching) {
      const sprite = sphere(sheet, species.colour, radius * scale, 0);
      for (const across of this.copies(x, radius))
        for (const down of this.copies(y, radius))
          pen.drawImage(
            sprite,
            (across - radius) * scale,
            (down - radius) * scale,
            2 * radius * scale,
            2 * radius * scale,
          );
    }
    pen.strokeStyle = look.ink;
    pen.setLineDash([6, 4]);
    pen.moveTo(0, this.cut * size);
    pen.lineTo(size, this.cut * size);
    pen.stroke();
    const counts = this.data.species.map((kind) => {
      const count = touching.filter(({ species }) => species === kind).length;
      return `${count} ${count === 1 ? kind.name.slice(0, -1) : kind.name}`;
    });
    say(this.layer.caption, this.centres ? `At the metal: ${counts.join(", ")}` : "At the metal");
  }
}

export default component((parent, _, /** @type {CellData} */ data) => new Section(parent, data));
