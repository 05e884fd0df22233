import type { ComponentChildren, JSX } from "preact";

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ComponentChildren;
  /** Such as "number", "mono" or "muted". */
  class?: string;
  width?: string;
}

export interface TableProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: readonly Row[];
  rowKey: (row: Row) => string | number;
  rowClass?: (row: Row) => string | undefined;
  /** With this, a click or the arrow keys choose a row. */
  onSelect?: (row: Row) => void;
  selected?: string | number;
}

function moveFocus(event: JSX.TargetedKeyboardEvent<HTMLTableRowElement>): void {
  const row = event.currentTarget;
  const targets: Record<string, Element | null | undefined> = {
    ArrowUp: row.previousElementSibling,
    ArrowDown: row.nextElementSibling,
    Home: row.parentElement?.firstElementChild,
    End: row.parentElement?.lastElementChild,
    Enter: row,
  };
  const target = targets[event.key];
  if (event.target === row && target instanceof HTMLElement) {
    event.preventDefault();
    target.focus();
    target.click();
  }
}

export function Table<Row>(props: TableProps<Row>): JSX.Element {
  const { columns, rows, rowKey, onSelect, selected } = props;
  const tabStop = Math.max(0, rows.findIndex((row) => rowKey(row) === selected));
  const choosing = (row: Row, index: number): JSX.HTMLAttributes<HTMLTableRowElement> => ({
    tabIndex: index === tabStop ? 0 : -1,
    "aria-current": rowKey(row) === selected,
    onClick: () => onSelect?.(row),
    onKeyDown: moveFocus,
  });
  return (
    <table class="table" aria-label={props.label}>
      <thead>
        <tr>
          {columns.map(({ title, width, class: kind }, index) => (
            <th key={index} class={kind?.includes("number") ? "number" : ""} style={{ width }}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, at) => (
          <tr key={rowKey(row)} class={props.rowClass?.(row)} {...(onSelect && choosing(row, at))}>
            {columns.map((column, index) => (
              <td key={index} class={column.class}>{column.cell(row)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
