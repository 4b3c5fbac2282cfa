// A template is text with fields: `relay writeall {mask:02x}`. Bytes are the characters of Latin-1.

export type Fields = Readonly<Partial<Record<string, string | number>>>;

/** `{name}`, or `{name:02x}` with a width and one of d, x, X, b, or c for a raw byte. */
const FIELD = /\{(\w+)(?::(\d{0,3})([dxXbc]))?\}/g;

/** Stands for the byte 7B, which as `{` could begin a field. It is no character of Latin-1. */
const LITERAL_BRACE = '\ue07b';

const RADICES: Readonly<Record<string, number>> = { d: 10, x: 16, X: 16, b: 2 };

interface Field {
  readonly name: string;
  /** The least number of digits. */
  readonly width: number;
  readonly notation?: string;
  /** The plain text up to the next field. */
  readonly after: string;
}

function parseTemplate(template: string): { readonly start: string; readonly fields: readonly Field[] } {
  const matches = [...template.matchAll(FIELD)];
  const plain = (from: number, next: number): string =>
    template.slice(from, matches.at(next)?.index).replaceAll(LITERAL_BRACE, '{');
  const fields = matches.map(({ 0: whole, 1: name, 2: width, 3: notation, index }, at) => {
    return { name, width: Number(width ?? 0), notation, after: plain(index + whole.length, at + 1) };
  });
  return { start: plain(0, 0), fields };
}

export function fieldsOf(template: string): string[] {
  return parseTemplate(template).fields.map(({ name }) => name);
}

/** The names of the fields that must be given a number. */
export function numericFieldsOf(template: string): string[] {
  return parseTemplate(template).fields.flatMap(({ name, notation }) => (notation ? [name] : []));
}

/** A field that is written wrongly, such as `{mask:2h}`, and would be sent as it stands. */
export function malformedField(template: string): string | undefined {
  return /\{\s*\w+\s*(?::[^{}",]*)?\}/.exec(template.replace(FIELD, ''))?.[0];
}

/** `A0 {pin} 01 {sum}` as a template of raw bytes. Undefined unless it is pairs of hex digits and fields. */
export function byteTemplate(written: string): string | undefined {
  const parts = written
    .trim()
    .split(/\s+/)
    .map((token) => {
      if (/^[0-9a-f]{2}$/i.test(token)) return String.fromCharCode(parseInt(token, 16)).replace('{', LITERAL_BRACE);
      return /^\{\w+\}$/.test(token) ? token.replace('}', ':c}') : undefined;
    });
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** `{sum}` is the low byte of the sum of all bytes before it. */
export function fillTemplate(template: string, values: Fields): string {
  const { start, fields } = parseTemplate(template);
  const sumOf = (text: string): number => [...text].reduce((sum, byte) => sum + byte.charCodeAt(0), 0) % 256;
  return fields.reduce(
    (text, field) => text + spell(field, field.name === 'sum' ? sumOf(text) : values[field.name]) + field.after,
    start,
  );
}

function spell({ width, notation }: Field, value: string | number | undefined): string {
  if (notation === undefined) return String(value ?? '');
  if (notation === 'c') return String.fromCharCode(Number(value ?? 0));
  const digits = Number(value ?? 0)
    .toString(RADICES[notation])
    .padStart(width, '0');
  return notation === 'X' ? digits.toUpperCase() : digits;
}

/** The fields of a text that fits the template and agrees with those that are `known`. `{any}` fits anything. */
export function matchTemplate(template: string, text: string, known: Fields = {}): Fields | undefined {
  const { start, fields } = parseTemplate(template);
  // A regular expression would try the same dead ends again, for a time that grows as a power of the fields.
  const deadEnds = fields.map(() => new Uint8Array(text.length + 1));
  const partsFrom = (index: number, from: number): string[] | undefined => {
    if (index === fields.length) return from === text.length ? [] : undefined;
    const field = fields[index];
    for (const end of endsOf(field, text, from, deadEnds[index])) {
      const rest = text.startsWith(field.after, end) ? partsFrom(index + 1, end + field.after.length) : undefined;
      if (rest !== undefined) return [text.slice(from, end), ...rest];
      deadEnds[index][end] = 1;
    }
    return undefined;
  };
  const found = (text.startsWith(start) ? partsFrom(0, start.length) : undefined)?.map((part, at) => {
    const { name, notation } = fields[at];
    if (notation === undefined) return [name, part] as const;
    return [name, notation === 'c' ? part.charCodeAt(0) : parseInt(part, RADICES[notation])] as const;
  });
  const agrees = found?.every(([name, value]) => known[name] === undefined || isSameValue(known[name], value));
  return found && agrees ? Object.fromEntries<string | number>(found) : undefined;
}

/** Where a field that begins at `from` may end: text as soon as it can, and a number as late. */
function endsOf({ width, notation }: Field, text: string, from: number, deadEnds: Uint8Array): number[] {
  if (notation === 'c') return from < text.length && !deadEnds[from + 1] ? [from + 1] : [];
  const fits = (letter: string): boolean => notation === undefined || parseInt(letter, RADICES[notation]) >= 0;
  const least = from + (notation === undefined ? 0 : Math.max(width, 1));
  const ends: number[] = [];
  for (let end = from; end <= text.length && (end === from || fits(text[end - 1])); end++) {
    // Whatever start led to this end went on to all that lie beyond it.
    if (end >= least && deadEnds[end]) break;
    if (end >= least) ends.push(end);
  }
  return notation === undefined ? ends : ends.reverse();
}

/** A board may answer `07` to a setting of `7`. */
export function isSameValue(a: string | number | undefined, b: string | number | undefined): boolean {
  const isNumber = (value: unknown): boolean => /^[+-]?\d+(\.\d*)?$/.test(String(value));
  return isNumber(a) && isNumber(b) ? Number(a) === Number(b) : a === b;
}
