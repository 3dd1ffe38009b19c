// What the server sends of a simulated cell. The Python side is in `ocpdash/views/cells.py` and `ions.py`.

/** A run's charge states, as values of one slider. */
interface Stops {
  setting: string;
  at: number[];
  value: number;
}

interface ScrubbedChart extends Stops {
  curves: Curve[];
  /** By a curve's name, what it has at each stop. */
  changes: Record<string, { x?: Curve["x"][]; y?: Curve["y"][] } | undefined>;
  /** The words that stand on the chart at each stop, if any. */
  remarks: string[];
}

interface Species {
  name: string;
  diameter: number;
  /** An ion whose centre is nearer than this is at the metal. */
  contact: number;
  colour: string;
}

/** Lengths are in ion diameters. */
interface CellData extends Stops {
  charges: { excess: number; lead: string; words: string }[];
  /** Outside this range of the slider, `beyond` replaces a charge's words. */
  reach?: [number, number];
  beyond?: string;
  run: string;
  rounds: number;
  note: string;
  side: number;
  depth: number;
  species: Species[];
  seen: number;
}

/** x, y and z of one ion after another. */
type Centres = number[];

interface Stills {
  rounds: number;
  /** By excess of cations, and then by species. */
  stills: Record<number, Centres[] | undefined>;
}

interface Film {
  rounds: number;
  start: Centres;
  /** Monte Carlo steps from one frame to the next. */
  steps: number;
  /** For each ion that has moved, its number and its new centre. */
  frames: number[][];
}

/** Where a picture is drawn, in CSS pixels. `grain` is the device's pixels to one of those. */
interface Sheet {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  grain: number;
  look: { ink: string; paper: string; font: string };
}
