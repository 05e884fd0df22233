/** CSV that a spreadsheet opens as it was meant: a number as a number, and text as text. */
export type Cell = string | number | null | undefined;

const FORMULA_START = /^(\s*[=+\-@]|[\t\r])/;

function cellText(cell: Cell): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  const inert = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export function toCsv(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(cellText).join(",")}\n`).join("");
}
