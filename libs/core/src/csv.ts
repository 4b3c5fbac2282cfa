import { stringify } from 'csv-stringify/sync';

/** Text that a spreadsheet would take for a formula is escaped, and a number without a value is left empty. */
export function formatCsv(rows: readonly (readonly (string | number | undefined)[])[]): string {
  const cell = (value: string | number | undefined): string | number | undefined => {
    if (typeof value === 'string') return /^[=+\-@\t\r]/.test(value) ? `'${value}` : value;
    return Number.isFinite(value) ? value : undefined;
  };
  const text = stringify(rows.map((row) => row.map(cell)));
  // Excel takes UTF-8 for the local code page unless it is marked.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
