// “Copy as Python”: a script that gives a chart's numbers, and draws them. Its lines come from `python_export.py`.

import { comment, tables } from "../shared/tables.js";

// JSON's strings are Python's too.
const text = JSON.stringify;

/** @param {(number | null | undefined)[]} values @param {string} indent */
function list(values, indent) {
  const words = values.map((value) => value ?? "nan");
  const lines = [];
  for (let i = 0; i < words.length; i += 8) lines.push(`${indent}    ${words.slice(i, i + 8).join(", ")},`);
  return ["[", ...lines, `${indent}]`].join("\n");
}

/** A series' columns as the chart has them. @param {Table} table @returns {Record<string, string>} */
function recorded({ grid, rows }) {
  const indent = " ".repeat(8);
  if (grid) {
    const z = grid.z.map((row) => `${indent}    ${list(row, `${indent}    `)},`);
    return { x: list(grid.x, indent), y: list(grid.y, indent), z: ["[", ...z, `${indent}]`].join("\n") };
  }
  /** @type {Record<string, string>} */
  const columns = {};
  for (const key of /** @type {const} */ (["x", "y", "error"])) {
    const values = rows.map((row) => row[key]);
    if (values.some((value) => value !== undefined)) columns[key] = list(values, indent);
  }
  return columns;
}

/** @param {Table} table @param {string} name */
function section(table, name) {
  const columns = recorded(table);
  const sets = (/** @type {string} */ key) => table.recipe.some((line) => line.startsWith(`${key} = `));
  const simulated = sets("run");
  const kept = Object.keys(columns).filter((key) => simulated || !sets(key));
  const steps = simulated ? ["if SIMULATE:", ...table.recipe.map((line) => `    ${line}`)] : table.recipe;
  const body = [
    ...(steps.length ? [] : ["# These numbers are recorded, and not computed here."]),
    ...kept.map((key) => `${key} = np.array(RECORDED[${name}]["${key}"])`),
    ...steps,
    `series[${name}] = columns(${Object.keys(columns)
      .map((key) => `${key}=${key}`)
      .join(", ")})`,
  ];
  const data = [`    ${name}: {`, ...kept.map((key) => `        "${key}": ${columns[key]},`), "    },"];
  return { body: body.map((line) => `    ${line}`).join("\n"), data: data.join("\n"), simulated };
}

/** @param {Figure} figure */
export function python(figure) {
  const names = new Set();
  const sections = tables(figure).flatMap((table) => {
    let name = table.name;
    while (names.has(name)) name += "′";
    names.add(name);
    return table.rows.length ? [section(table, text(name))] : [];
  });
  const [x, y] = [figure.layout.xaxis, figure.layout.yaxis].map(
    (axis, index) =>
      `{"title": ${text(axis.title?.text ?? figure.columns[index])}, "type": ${text(axis.type ?? "linear")}}`,
  );
  const simulate = "SIMULATE = False  # True runs the Monte Carlo again, from the same seed to the same points\n";
  const library = ["Lattice", "Liquid", "System", "simulate", "temperature_curve", "voltage_curve"].filter((name) =>
    figure.data.some(({ ocp }) => ocp.recipe?.some((/** @type {string} */ line) => line.includes(`${name}(`))),
  );
  // The first line keeps a note, which may hold any name, from naming another encoding.
  return `# coding: utf-8
${figure.notes.map(comment).join("\n")}
# ${figure.columns.map((column, index) => `${"xyz"[index]} is ${column}`).join(", ")}.

import numpy as np
import plotly.graph_objects as go
${library.length ? `\nfrom ocpcore import ${library.join(", ")}\n` : ""}
${sections.some((one) => one.simulated) ? simulate : ""}nan = np.nan


def columns(**values):
    return {name: np.asarray(column, dtype=float) for name, column in values.items()}


def compute():
    """Each series' columns, by its name."""
    series = {}

${sections.map((one) => one.body).join("\n\n")}
    return series


def draw(series):
    figure = go.Figure(layout={"template": "simple_white", "xaxis": ${x}, "yaxis": ${y}})
    for name, one in series.items():
        if "z" in one:
            figure.add_heatmap(name=name, **one)
        else:
            mode, bars = "lines" if name in LINES else "markers", {"array": one.get("error")}
            figure.add_scatter(name=name, mode=mode, x=one["x"], y=one["y"], error_y=bars)
    return figure


LINES = ${text([...new Set(figure.data.filter((trace) => trace.mode === "lines" && "cell" in trace.ocp).map(({ ocp }) => ocp.name))])}
RECORDED = {
${sections.map((one) => one.data).join("\n")}
}

if __name__ == "__main__":
    draw(compute()).show()
`;
}
