// A chart's numbers, for export.

/** The series that may be exported. A curve's pale and firm stretches are one series again. @param {Figure} figure */
export function tables(figure) {
  /** @type {Table[]} */
  const found = [];
  let pale = false;
  for (const trace of figure.data.filter(({ ocp }) => "cell" in ocp)) {
    const { name, cell, recipe, omit = [] } = trace.ocp;
    const valid = !trace.ocp.pale;
    const joins = pale && valid && found.at(-1)?.name === name;
    /** @type {Table} */
    const table = joins ? found[found.length - 1] : { name, cell, recipe, rows: [] };
    if (!joins) found.push(table);
    pale = !valid;
    if (trace.type === "heatmap") {
      table.grid = { x: trace.x, y: trace.y, z: trace.z };
      table.rows = table.grid.z.flatMap((row, j) =>
        row.flatMap((z, i) => (z === null ? [] : [{ x: trace.x[i], y: trace.y[j], z, valid }])),
      );
      continue;
    }
    const omitted = new Set(omit);
    for (const [i, x] of trace.x.entries()) {
      const row = { x, y: trace.y[i], error: trace.error_y?.array[i] ?? undefined, valid };
      if (!omitted.has(i) && x !== null && row.y !== null) table.rows.push(row);
    }
    if (joins) table.rows.sort((a, b) => a.x - b.x);
  }
  return found;
}

/** @param {string} cell */
const quote = (cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** @param {string} note */
export const comment = (note) => `# ${note.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ")}`;

/** The server has already made each name safe for a spreadsheet. @param {Figure} figure */
export function csv(figure) {
  const lines = [...figure.notes.map(comment), ["series", ...figure.columns, "error", "valid"].join(",")];
  for (const { cell, rows } of tables(figure)) {
    for (const { x, y, z, error, valid } of rows) {
      lines.push([quote(cell), x, y, ...(z === undefined ? [] : [z]), error ?? "", valid].join(","));
    }
  }
  return `\ufeff${lines.join("\n")}\n`;
}
