// What the server sends. The Python side is in `ocpdash/views/` and `ocpdash/ui/`.

/** Plotly's figures and elements are open-ended, and it ships no types. */
// biome-ignore lint/suspicious/noExplicitAny: see above
type Loose = any;

type Tell = (value: unknown) => number;

/** Which picture a component shows, and the settings that it was made from. */
interface Ticket {
  part: string;
  view: string;
  link: Record<string, string>;
  span: [number, number];
}

interface Following {
  follows: Ticket | null;
  /** The serial of the last report that the server had taken in. */
  seen: number;
}

interface Curve {
  name: string;
  x: (number | null)[];
  y: (number | null)[];
  colour: string;
  valid?: number[];
  dash?: string;
  width?: number;
  /** Given for dots. */
  size?: number;
}

interface Mark {
  x: number;
  label: string;
  row: number;
  shape: number;
  text: number;
}

interface ChartSketch {
  curves: Curve[];
  marks: Mark[];
  /** Of the linear axis that these curves would have, or 0. */
  top: number;
  /** The ends of the x axis, if a drag may widen it. */
  across?: number[] | null;
}

interface SceneSketch {
  diameter: number;
  deepest: number;
  electrodes: { bound: number; width: number; name: string }[];
  story: string;
}

/** Each kind has some of these. */
interface Shape {
  kind: string;
  box: number[];
  points: number[][];
  colour: string;
  opacity: number;
  radius: number;
  hollow: boolean;
  spacing: number;
  scatter: number;
  heads: number;
  dashed: boolean;
  words?: string;
  side: "above" | "below" | "centre";
}

interface Panel {
  caption: string;
  bottom: number;
  top: number;
  width: number;
  shapes: Shape[];
}

interface DrawingSketch {
  title: string;
  panels: Panel[];
}

interface QuestionData {
  step: number;
  question: string;
  /** Whether a prediction can still be made. */
  open: boolean;
  choices: { words: string; chosen: boolean; mark: "" | "right" | "wrong"; reason: string }[];
}

interface WordsSketch {
  items: [string, string][];
}

/** Two sketches, and how far the slider is from the first to the second. */
type Between<Sketch> = [Sketch, Sketch, number];

interface Figure {
  title: string;
  data: Loose[];
  layout: Loose;
  columns: string[];
  notes: string[];
  marks: Mark[];
  rescaledBy: string[];
  strip: number;
  bold: number;
}

/** One series of a chart, as it is exported. */
interface Table {
  name: string;
  cell: string;
  recipe: string[];
  rows: { x: number; y: number; z?: number; error?: number; valid: boolean }[];
  grid?: { x: number[]; y: number[]; z: (number | null)[][] };
}

interface ChartData extends Following {
  figure: string;
  title: string;
  height: string;
  legend: boolean;
  picks: boolean;
  ignores: string[];
}

interface SliderData {
  name: string;
  label: string;
  unit: string;
  help: string;
  value: number | "Infinity";
  stops: (number | "Infinity")[];
  catches: number[];
  discrete: boolean;
  aside: { scale: number; offset: number; unit: string } | null;
  theory: boolean;
  /** Whether it moves to the foot of a phone's screen. */
  docks: boolean;
  refusal: string;
  typed: string;
  session: string;
  seen: number;
}

/** Something on the page that a drag concerns. */
interface Part extends Following {
  element: Element;
  /** A setting has left the value that the page shows. Returns whether this part can draw sketches now. */
  hold(settings: string[]): boolean;
  show(between: Between<Loose>): void;
  release(): void;
  /** The slider along which it has all its pictures. */
  scrubbedBy?: string;
  scrub?(value: number): void;
}
