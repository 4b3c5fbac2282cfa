import { formatCsv } from '#lib/core';

/** Null and undefined are both left empty. */
export type Cell = string | number | null | undefined;

export function csvOf(rows: readonly (readonly Cell[])[]): string {
  return formatCsv(rows.map((row) => row.map((cell) => cell ?? undefined)));
}
