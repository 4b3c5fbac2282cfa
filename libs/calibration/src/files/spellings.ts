import { z } from 'zod';

const SYNONYMS = new Map<string, 'load' | 'thru'>([
  ['match', 'load'],
  ['through', 'thru'],
  ['flush', 'thru'],
]);

/** Keys may be in any letter case, with hyphens or underscores, or go by one of `aliases`: `C0`, `switch_terms`. */
export function forgivingObject<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  aliases: Record<string, keyof Shape & string> = {},
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const spellings = [...Object.keys(shape).map((key) => [key, key]), ...Object.entries(aliases)];
  const keys = new Map(spellings.map(([spelling, key]) => [plainWord(spelling), key]));
  // Renamed before they are checked, the aliases stand in the shape only so that editors know them.
  const listed = Object.entries(aliases).map(
    ([alias, key]) => [alias, shape[key].optional().describe(`The same as "${key}"`)] as const,
  );
  return z.preprocess(
    (value, context) => {
      if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
      const renamed = new Map<string, unknown>();
      for (const [typed, entry] of Object.entries(value)) {
        const key = keys.get(plainWord(typed)) ?? typed;
        if (renamed.has(key)) context.addIssue({ code: 'custom', message: `${key} is given twice.`, path: [typed] });
        renamed.set(key, entry);
      }
      return Object.fromEntries(renamed);
    },
    z.strictObject<Shape>({ ...shape, ...Object.fromEntries(listed) }),
  );
}

/** One of `words`, or one of their `otherNames`. Editors are offered both, and a message the words alone. */
export function choiceSchema<const Word extends string>(
  words: readonly Word[],
  otherNames: Readonly<Record<string, Word>>,
  simplify: (typed: string) => string = plainWord,
): z.ZodType<Word> {
  const spellings = [...words.map((word) => [word, word]), ...Object.entries(otherNames)];
  const known = new Map(spellings.map(([spelling, word]) => [simplify(spelling), word]));
  return z
    .preprocess((typed) => (typeof typed === 'string' ? (known.get(simplify(typed)) ?? typed) : typed), z.enum(words))
    .meta({ enum: spellings.map(([spelling]) => spelling) });
}

/** One of `kinds` of standard, which include the load and the thru. */
export function kindSchema<const Kind extends string>(
  kinds: readonly (Kind | 'load' | 'thru')[],
): z.ZodType<Kind | 'load' | 'thru'> {
  return choiceSchema(kinds, Object.fromEntries(SYNONYMS), standardWord);
}

/** `Through` as `thru`, and `ideal short` as `short`. */
export function standardWord(typed: string): string {
  const word = plainWord(typed).replace(/^ideal(?=.)/, '');
  return SYNONYMS.get(word) ?? word;
}

function plainWord(typed: string): string {
  return typed.toLowerCase().replace(/[\s_-]/g, '');
}
