/** Captures as CSV, and back from however a spreadsheet has saved them. */
import Papa from "papaparse";

import { toCsv } from "../../ui/csv";
import type { Capture, Values } from "./capture";

const MOST_COLUMNS = 64;
const TIME_HEADING = /^time(?:[ _]*[([]?(s|ms)[)\]]?)?$/i;
const COMMENT = /^(#( |$)|```)/;
const NO_VALUE = /^(|nan|null|n\/a|#n\/a|na|-)$/i;
const UNITS: Record<string, string> = {
  rpm: "rpm",
  nm: "Nm",
  a: "A",
  v: "V",
  rev: "rev",
  deg: "°",
  pct: "%",
  c: "°C",
  counts: "counts",
  units: "units",
};

/** By the decimal mark. Thousands may be grouped with the other mark, a space or an apostrophe. */
const NUMBERS = {
  ".": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ",": /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i,
};
type Mark = keyof typeof NUMBERS;

interface Row {
  line: number;
  cells: string[];
}

export function captureToCsv({ x, traces }: Capture): string {
  const rows = x.map((time, at) => [time, ...traces.map(({ values }) => values[at])]);
  return toCsv([["time_s", ...traces.map(({ name }) => name)], ...rows]);
}

/** Takes off what spreadsheets add, and the apostrophe that kept text from being a formula. */
function plain(cell: string): string {
  const text = cell.replace(/\s+/g, " ").replaceAll("−", "-").trim();
  return text
    .replace(/^="(.*)"$/, "$1")
    .replace(/^'/, "")
    .trim();
}

/** The rows that are not empty, from the headings on, with the separator that finds those. */
function readRows(text: string): { rows: Row[]; delimiter: string } {
  for (const delimiter of [",", ";", "\t", "|"]) {
    const { data, errors } = Papa.parse<string[]>(text, { delimiter });
    const rows = data.map((cells, at) => ({ line: at + 1, cells: cells.map(plain) }));
    const start = rows.findIndex(
      ({ cells }) => cells.length > 1 && cells.some((cell) => TIME_HEADING.test(cell)),
    );
    if (start >= 0) {
      const broken = errors.find(({ row = 0 }) => row >= start);
      if (broken) throw new Error(`line ${(broken.row ?? 0) + 1} has a quote that is not closed`);
      const isData = ({ cells }: Row): boolean =>
        cells.some(Boolean) && !COMMENT.test(cells[0] ?? "");
      return { rows: rows.slice(start).filter(isData), delimiter };
    }
  }
  throw new Error('it has no row of headings with "time_s" and at least one channel');
}

/** That of the first number which can be read in only one way. */
function evidentMark(cells: string[]): Mark | undefined {
  const telling = cells.find((cell) => NUMBERS["."].test(cell) !== NUMBERS[","].test(cell));
  return telling === undefined ? undefined : NUMBERS["."].test(telling) ? "." : ",";
}

/** For the columns that do not show their own. */
function markOfFile(rows: Row[], delimiter: string): Mark {
  const mark = evidentMark(rows.flatMap(({ cells }) => cells));
  const doubtful = delimiter === "," ? /^[+-]?\d+,\d+$/ : /^[+-]?\d+[.,]\d+$/;
  for (const { line, cells } of mark === undefined ? rows : []) {
    const cell = cells.find((each) => doubtful.test(each));
    if (cell !== undefined) {
      const cure = "save it with more decimals";
      throw new Error(
        `line ${line}: "${cell}" may have a decimal mark or a thousands separator; ${cure}`,
      );
    }
  }
  return mark ?? ".";
}

function cellsOf(rows: Row[], column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? "");
}

function areRemarks(cells: string[]): boolean {
  return (
    cells.some((cell) => !NO_VALUE.test(cell)) && !cells.some((cell) => /^[(+.-]*\d/.test(cell))
  );
}

function readColumn(rows: Row[], column: number, name: string, usual: Mark): Values {
  const mark = evidentMark(cellsOf(rows, column)) ?? usual;
  return rows.map(({ line, cells }) => {
    const cell = cells[column] ?? "";
    if (NO_VALUE.test(cell)) return null;
    const digits = mark === "." ? cell.replace(/[, '’]/g, "") : cell.replace(/[. '’]/g, "");
    const value = Number(digits.replace(",", "."));
    if (NUMBERS[mark].test(cell) && Number.isFinite(value)) return value;
    const cure = `a number with "${mark}" as its decimal mark`;
    throw new Error(`line ${line}: "${cell.slice(0, 40)}" under "${name}" is not ${cure}`);
  });
}

function checkTimes(times: Values, rows: Row[]): number[] {
  return times.map((time, at) => {
    const place = `line ${rows[at]?.line}`;
    if (time === null) throw new Error(`${place} has no time`);
    if (time > (times[at - 1] ?? -Infinity)) return time;
    throw new Error(
      `${place}: the time ${time} is not later than the one before; ` +
        "sort the rows by time, and save it with all its decimals",
    );
  });
}

function checkShape(headings: string[], rows: Row[]): void {
  const names = headings.filter(Boolean);
  const twice = names.find((name, at) => names.indexOf(name) !== at);
  const stray = rows.find(({ cells }) => cells.some((cell, at) => cell !== "" && !headings[at]));
  if (rows.length === 0) throw new Error("it has headings, and no samples");
  if (names.length > MOST_COLUMNS) throw new Error(`it has more than ${MOST_COLUMNS} columns`);
  if (twice !== undefined) throw new Error(`two columns are headed "${twice}"`);
  if (stray) throw new Error(`line ${stray.line} has a value in a column with no heading`);
}

function unitOf(name: string): string {
  const [, ending = ""] = /[_ ]([a-z]+)(@\d+)?$/.exec(name.toLowerCase()) ?? [];
  return Object.hasOwn(UNITS, ending) ? (UNITS[ending] ?? "") : "";
}

function readCapture(title: string, text: string): Capture {
  const {
    rows: [head, ...rows],
    delimiter,
  } = readRows(text);
  const headings = head?.cells ?? [];
  checkShape(headings, rows);
  const mark = markOfFile(rows, delimiter);
  const timeColumn = headings.findIndex((heading) => TIME_HEADING.test(heading));
  const timeName = headings[timeColumn] ?? "";
  const perSecond = TIME_HEADING.exec(timeName)?.[1]?.toLowerCase() === "ms" ? 1000 : 1;
  const times = checkTimes(readColumn(rows, timeColumn, timeName, mark), rows);
  const traces = headings.flatMap((name, column) =>
    name === "" || column === timeColumn || areRemarks(cellsOf(rows, column))
      ? []
      : [{ name, unit: unitOf(name), values: readColumn(rows, column, name, mark) }],
  );
  if (traces.length === 0) throw new Error("it has no column of numbers beside the time");
  const hasTrigger = (times[0] ?? 0) < 0 && (times.at(-1) ?? 0) > 0;
  return { title, x: times.map((time) => time / perSecond), traces, hasTrigger };
}

/** Throws an error that names the file, the line and the cause. */
export function captureFromCsv(fileName: string, text: string): Capture {
  try {
    return readCapture(fileName, text);
  } catch (cause) {
    throw new Error(`${fileName} cannot be opened: ${(cause as Error).message}`, { cause });
  }
}
