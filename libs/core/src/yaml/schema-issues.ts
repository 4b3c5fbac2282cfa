import type { z } from 'zod';
import { suggest } from '../suggestion.js';

type Issue = z.core.$ZodIssue;

interface Explanation {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

const KINDS: Partial<Record<string, string>> = {
  object: 'a mapping (key: value)',
  record: 'a mapping (key: value)',
  array: 'a list',
  tuple: 'a list',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
};

/** The most telling of a schema's complaints, in a user's words. */
export function explainIssues(issues: readonly Issue[], parent: readonly PropertyKey[] = []): Explanation {
  // A misspelt key is also a missing one; the misspelling is the cause.
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...parent, ...issue.path];
  const say = (message: string, at: readonly PropertyKey[] = path): Explanation => ({
    path: at,
    message: path.length === 0 ? message : `${describePath(path)}: ${message}`,
  });
  if (issue.input === undefined && ['invalid_type', 'invalid_union', 'invalid_value'].includes(issue.code)) {
    return { path, message: `${describePath(path)} is missing.` };
  }
  switch (issue.code) {
    case 'unrecognized_keys': {
      const [key] = issue.keys;
      const advice = /^\w+:\S/.test(key) ? 'Put a space after the colon.' : suggest(key, knownKeysOf(issue));
      const kind =
        path.length === 0 && issue.keys.length >= 3 ? ' Is this another kind of file than is asked for here?' : '';
      return say(`Unknown key ${describeValue(key)}. ${advice}${kind}`, [...path, key]);
    }
    case 'invalid_type':
      return say(`Expected ${KINDS[issue.expected] ?? issue.expected}, found ${describeValue(issue.input)}.`);
    case 'invalid_value':
      return say(
        `${describeValue(issue.input)} is not allowed. ${suggest(String(issue.input), issue.values.map(String))}`,
      );
    case 'invalid_key':
      return explainIssues(issue.issues, path);
    case 'invalid_union': {
      if (issue.discriminator !== undefined) return say(explainDiscriminator(issue, issue.discriminator));
      const fitting = fittingBranches(issue);
      if (fitting.length > 0) return explainIssues(fitting[0], path);
      return say(`Expected ${[...new Set(expectedKinds(issue))].join(' or ')}, found ${describeValue(issue.input)}.`);
    }
    default:
      return say(issue.message.replace(/(?<![.?])$/, '.'));
  }
}

/** zod names the unknown keys but not the known ones, so they travel as the issue's message. */
export function rememberKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code !== 'unrecognized_keys') return undefined;
  return Object.keys((issue.inst as z.ZodObject).shape).join(' ');
}

export function knownKeysOf(issue: z.core.$ZodIssueUnrecognizedKeys): string[] {
  return issue.message.split(' ');
}

export function choicesOf(issue: Issue): string[] {
  return 'options' in issue && Array.isArray(issue.options) ? issue.options.map(String) : [];
}

/** The branches of a union that take a value of this kind, the nearest first. */
export function fittingBranches({ errors }: z.core.$ZodIssueInvalidUnion): Issue[][] {
  return errors.filter((branch) => !branch.every(isWrongKind)).toSorted((a, b) => misfit(a) - misfit(b));
}

function explainDiscriminator(issue: Issue, discriminator: string): string {
  const typed = (issue.input as Record<string, unknown>)[discriminator];
  const options = choicesOf(issue);
  if (typeof typed !== 'string') return `Missing. Choose from: ${options.join(', ')}.`;
  return `"${typed}" is not allowed. ${suggest(typed, options)}`;
}

function isWrongKind(issue: Issue): boolean {
  if (issue.path.length > 0) return false;
  if (issue.code === 'invalid_union') return issue.errors.length > 0 && issue.errors.flat().every(isWrongKind);
  return issue.code === 'invalid_type';
}

function expectedKinds(issue: Issue): string[] {
  if (issue.code === 'invalid_union') return issue.errors.flat().flatMap(expectedKinds);
  return issue.code === 'invalid_type' ? [KINDS[issue.expected] ?? issue.expected] : [];
}

/** How far a value is from one branch of a union: its unknown and missing keys count most. */
function misfit(branch: readonly Issue[]): number {
  const weight = (issue: Issue): number => {
    if (issue.code === 'unrecognized_keys' && issue.path.length === 0) {
      const known = knownKeysOf(issue).map(lettersOf);
      // One that is only respelt was also counted as missing, or is optional.
      return issue.keys.reduce((sum, key) => sum + (known.includes(lettersOf(key)) ? -1 : 1), 0);
    }
    return issue.input === undefined && issue.path.length === 1 ? 1 : 0.01;
  };
  return branch.reduce((sum, issue) => sum + weight(issue), 0);
}

/** A key or choice without its letter case, and without what joins its words. */
export function lettersOf(word: unknown): string {
  return String(word)
    .toLowerCase()
    .replace(/(?<=[a-z])[\s_-](?=[a-z])/g, '');
}

function describePath(path: readonly PropertyKey[]): string {
  return path
    .map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`))
    .join('')
    .replace(/^\./, '');
}

function describeValue(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 60)) : 'a mapping';
}
