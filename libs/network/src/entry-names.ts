export const MIXED_MODE_ENTRY = /(?<![a-z])(?:re|im|db|mag|ang)?S(?:dd|dc|cd|cc|ds|sd|cs|sc)\d\d(?!\d)/i;

/** `S21`, `S2,1`, `S(2,1)`, `St(Port2,Port1)`, `S[2,1]` or `S10_11`, which may follow a word for its part directly. */
const ENTRY =
  /(?<=^|[^a-z]|re|im|db|mag|ang)s(?:(?:t?[([])?(?:port|p)?(\d{1,3}) ?[,_] ?(?:port|p)?(\d{1,3})[)\]]?|_?(\d)(\d))(?!\d)/i;

/** `S21`, or `S1,12` where the digits would run together. Rows and columns count from 0. */
export function entryName(row: number, column: number): string {
  return `S${row + 1}${row > 8 || column > 8 ? ',' : ''}${column + 1}`;
}

/** The entry that a text names, as ports from 1, and the text without it. */
export function findEntry(text: string): { ports: [number, number]; rest: string } | undefined {
  const match = ENTRY.exec(text);
  if (match === null) return undefined;
  const [row, column] = [match[1] ?? match[3], match[2] ?? match[4]].map(Number);
  return row > 0 && column > 0 ? { ports: [row, column], rest: text.replace(ENTRY, ' ') } : undefined;
}
