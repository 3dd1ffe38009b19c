// The toys' tables, from `charts/theory/toys.py`. Lengths are in ion diameters, and energies in eV.

type Point = [number, number];

interface Energetic {
  /** In Å. */
  diameter: number;
  valence: number;
  /** kT. */
  heat: number;
}

interface IonSketch extends Energetic {
  kind: "ion";
  heights: number[];
  energies: number[];
  along: number[];
  induced: number[];
  span: Point;
}

interface PairSketch extends Energetic {
  kind: "pair";
  spacing: number;
  distances: number[];
  free: number[];
  bound: number[];
}

interface SheetSketch {
  kind: "sheet";
  diameter: number;
  spacing: number;
  /** In µF/cm². */
  limit: number;
  gathered: number[];
  widths: number[];
  ratios: number[];
}

type ToySketch = IonSketch | PairSketch | SheetSketch;

interface ToyData extends Following {
  sketch: ToySketch;
  key: string;
  height: string;
  veiled: boolean;
  answered: boolean;
  large: boolean;
}

/** One toy on its stage. */
interface Toy<Sketch> {
  draw(sketch: Sketch): void;
  /** Goes to where the answer shows, unless the student has had a go. */
  demonstrate(): void;
}
