import type { z } from 'zod';
import { mayMarkThousands, parseNumber } from '../text/numbers.js';
import { choicesOf, fittingBranches, knownKeysOf, lettersOf } from './schema-issues.js';

type Issue = z.core.$ZodIssue;

/** The key or the value at `path`, as the schema spells it. */
export type Respelling = { readonly path: readonly PropertyKey[] } & (
  { readonly key: string } | { readonly value: unknown } | { readonly asTyped: true }
);

const TRUTHS = new Map(Object.entries({ true: true, yes: true, on: true, false: false, no: false, off: false }));

export function truthOf(word: string): boolean | undefined {
  return TRUTHS.get(word.toLowerCase());
}

/** The complaints that have one possible meaning: another letter case, `yes` for true, a number as text or the reverse. */
export function respellingsOf(issues: readonly Issue[], parent: readonly PropertyKey[] = []): Respelling[] {
  return issues.flatMap((issue): Respelling[] => {
    const path = [...parent, ...issue.path];
    const withValue = (value: unknown): Respelling[] => (value === undefined ? [] : [{ path, value }]);
    switch (issue.code) {
      case 'unrecognized_keys':
        return issue.keys.flatMap((typed) => {
          const key = alike(typed, knownKeysOf(issue));
          return key === undefined ? [] : [{ path: [...path, typed], key }];
        });
      case 'invalid_value':
        return withValue(
          alike(issue.input, issue.values) ?? issue.values.find((value) => value === meant(issue.input)),
        );
      case 'invalid_type': {
        if (issue.expected === 'string' && typeof issue.input === 'number') return [{ path, asTyped: true }];
        const value = meant(issue.input);
        return withValue(typeof value === issue.expected.replace(/^int$/, 'number') ? value : undefined);
      }
      case 'invalid_union': {
        if (issue.discriminator === undefined) {
          const fitting = fittingBranches(issue);
          return fitting.length > 0
            ? respellingsOf(fitting[0], path)
            : respellingsOf(issue.errors.flat(), path).slice(0, 1);
        }
        const mapping = issue.input as Record<string, unknown>;
        if (issue.discriminator in mapping) return withValue(alike(mapping[issue.discriminator], choicesOf(issue)));
        const typed = alike(issue.discriminator, Object.keys(mapping));
        return typed === undefined ? [] : [{ path: [...path.slice(0, -1), typed], key: issue.discriminator }];
      }
      default:
        return [];
    }
  });
}

/** The one choice that differs only in letter case and in what joins its words. */
function alike<Choice>(typed: unknown, choices: readonly Choice[]): Choice | undefined {
  const found = choices.filter((choice) => lettersOf(choice) === lettersOf(typed));
  return found.length === 1 ? found[0] : undefined;
}

function meant(typed: unknown): number | boolean | undefined {
  if (typeof typed !== 'string' || mayMarkThousands(typed)) return undefined;
  const value = parseNumber(typed);
  return Number.isFinite(value) ? value : truthOf(typed);
}
