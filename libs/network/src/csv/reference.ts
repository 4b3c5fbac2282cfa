import { atPlace, errorAt, InputError, parseQuantity, quote, type Table, type Warn } from '#lib/core';
import { DEFAULT_RESISTANCE } from '../touchstone/option-line.js';

const LABEL = String.raw`(?:z[0o]|z_?ref|(?:ref(?:erence|\.)?|system) ?imp(?:edance\b|\b\.?))`;
const MENTION = new RegExp(String.raw`(?<![a-z])${LABEL}(?![a-z\d])`, 'i');
const STATEMENT = new RegExp(String.raw`^${LABEL}(?: ?[([](?:ohms?|\u03a9)[)\]])?[\s,;:="]+(.{1,30})$`, 'i');

/** Ω. A line or a column of its own may state it; any other mention of one gets a warning, and 50 Ω. */
export function referenceOf(table: Table, comments: readonly string[], warn?: Warn): number {
  const stated = new Set<number>();
  let unread: string | undefined;
  for (const comment of comments.filter((each) => MENTION.test(each))) {
    const resistance = resistanceIn(STATEMENT.exec(comment)?.[1] ?? '');
    if (resistance > 0) stated.add(resistance);
    else unread ??= comment;
  }
  table.headings.forEach((heading, column) => {
    if (!MENTION.test(heading)) return;
    const isReactance = /\bim(ag(inary)?)?\b/i.test(heading);
    for (const value of table.numbers(column)) if (!isReactance || value !== 0) stated.add(isReactance ? NaN : value);
  });
  const [reference = DEFAULT_RESISTANCE] = stated;
  if (stated.size > 1 || !(reference > 0))
    throw errorAt(
      table.headingPlace,
      'The stated references differ, or are no resistances. Export Touchstone, or against 50 Ω.',
    );
  if (unread !== undefined && stated.size === 0) {
    const advice = 'For another, give it a line of its own: "! Z0: 75".';
    warn?.(
      atPlace({ file: table.file }, `The reference is taken to be 50 Ω, whatever ${quote(unread)} means. ${advice}`),
    );
  }
  return reference;
}

function resistanceIn(text: string): number {
  try {
    return parseQuantity(text, 'Ω');
  } catch (error) {
    if (error instanceof InputError) return NaN;
    throw error;
  }
}
