import { z } from 'zod';

const SYNONYMS = new Map<string, 'load' | 'thru'>([
  ['match', 'load'],
  ['through', 'thru'],
  ['flush', 'thru'],
]);

/** An object whose optional keys may also go by `aliases`. */
export function objectWithAliases<Shape extends Record<string, z.ZodType>>(
  shape: Shape,
  aliases: Record<string, keyof Shape & string>,
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const listed = Object.entries(aliases).map(
    ([alias, key]) => [alias, shape[key].describe(`The same as "${key}"`)] as const,
  );
  return z.strictObject({ ...shape, ...Object.fromEntries(listed) }).transform((fields, context) => {
    const renamed = new Map<string, unknown>();
    for (const [typed, value] of Object.entries(fields)) {
      const key = aliases[typed] ?? typed;
      if (renamed.has(key)) context.addIssue({ code: 'custom', message: `${key} is given twice.`, path: [typed] });
      renamed.set(key, value);
    }
    return Object.fromEntries(renamed) as z.output<z.ZodObject<Shape>>;
  });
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
