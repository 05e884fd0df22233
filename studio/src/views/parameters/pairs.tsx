/** What the restore and the comparison share: a backup from the disk, and a table of two values. */
import type { JSX } from "preact";

import { type Column, Notice, openBytes, Table, unbroken } from "../../ui";
import { meaning, type Row, spell } from "./table";

const LARGEST_BACKUP_BYTES = 1024 * 1024;

/** Its bytes go as they are: the server reads them as the command line does. */
export interface Backup {
  name: string;
  base64: string;
}

export async function openBackup(): Promise<Backup | undefined> {
  const file = await openBytes(".csv,.tsv,.txt", LARGEST_BACKUP_BYTES);
  if (file === undefined) return undefined;
  const binary = Array.from(file.bytes, (byte) => String.fromCharCode(byte)).join("");
  return { name: file.name, base64: btoa(binary) };
}

export interface Pair {
  key: string;
  name: string;
  left: number | null;
  right: number | null;
}

export function Pairs<T extends Pair>(props: {
  label: string;
  titles: [string, string];
  pairs: T[];
  rows: Row[];
  more?: Column<T>;
}): JSX.Element {
  const rows = new Map(props.rows.map((row) => [row.key, row]));
  const side = (title: string, which: "left" | "right"): Column<T> => ({
    title,
    cell: (pair) => {
      const row = rows.get(pair.key.replace(/@\d+$/, ""));
      const value = pair[which];
      if (row === undefined || value === null) return value ?? "–";
      const [raw, meant] = [spell(row, value), meaning(row, value)];
      const rest = meant.startsWith(`${raw} `) ? meant.slice(raw.length) : meant && ` · ${meant}`;
      return <>{raw}<span class="muted">{unbroken(rest)}</span></>;
    },
  });
  const columns: Column<T>[] = [
    { title: "Key", class: "mono", cell: (pair) => pair.key },
    { title: "Name", cell: (pair) => pair.name },
    side(props.titles[0], "left"),
    side(props.titles[1], "right"),
    ...(props.more ? [props.more] : []),
  ];
  return (
    <div class="parameters-pairs" tabIndex={0}>
      <Table label={props.label} columns={columns} rows={props.pairs} rowKey={({ key }) => key} />
    </div>
  );
}

export function Remarks({ remarks }: { remarks: string[] }): JSX.Element {
  return <>{remarks.map((remark) => <Notice key={remark} tone="neutral">{remark}</Notice>)}</>;
}
