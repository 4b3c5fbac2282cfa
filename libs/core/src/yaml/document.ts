import { Composer, isScalar, Lexer, LineCounter, Parser, visit } from 'yaml';
import type { CST, Document, YAMLError } from 'yaml';
import { InputError, type Place } from '../errors.js';
import { LIMITS } from '../limits.js';
import { splitLines } from '../text/lines.js';
import { refuseSplitDecimals } from './decimal-commas.js';
import { checkStructure, TOO_DEEP } from './structure.js';

/** Sound YAML within the limits, not yet held to a schema. */
export interface YamlDocument {
  readonly document: Document;
  /** What the document's ranges point into. */
  readonly text: string;
  /** By alias, the node that it stands for. */
  readonly targets: ReadonlyMap<unknown, unknown>;
  readonly placeAt: (offset: number) => Place;
}

const BACKSLASH = 'In double quotes a backslash starts an escape. Write a path with / or in single quotes.';
const TAB_WIDTHS = [2, 4, 8];

export function parseYamlDocument(typed: string, file: string): YamlDocument {
  if (typed.length > LIMITS.yamlBytes)
    throw new InputError(`A YAML file may have ${LIMITS.yamlBytes / 2 ** 20} MiB, and this has more.`, { file });
  // Word processors turn a list's hyphen into a dash.
  const text = splitLines(typed, file)
    .join('\n')
    .replace(/^([ \t]*)[\u2013\u2014](?=[ \t])/gm, '$1-');
  return /^[ -]*\t[ \t]*[^\s#]/m.test(text) ? parseWithTabs(text, file) : parseWithSpaces(text, file);
}

/** YAML forbids tabs as indentation, but their meaning is clear if every usual width that makes sense agrees. */
function parseWithTabs(text: string, file: string): YamlDocument {
  const errors: unknown[] = [];
  const readings = TAB_WIDTHS.flatMap((width) => {
    const toStop = (before: string): string => before.padEnd((Math.floor(before.length / width) + 1) * width);
    const spaced = text.replace(/^[ \t-]+/gm, (indent) => indent.split('\t').reduce((so, next) => toStop(so) + next));
    try {
      return [parseWithSpaces(spaced, file)];
    } catch (error) {
      errors.push(error);
      return [];
    }
  });
  if (readings.length === 0) throw errors[0];
  if (new Set(readings.map(({ document }) => outlineOf(document))).size === 1) return readings[0];
  const line = text.split('\n').findIndex((each) => /^[ -]*\t/.test(each)) + 1;
  throw new InputError('Tabs and spaces are mixed, and the depth of this line is unclear. Indent by spaces.', {
    file,
    line,
  });
}

function outlineOf(document: Document): string {
  const nodes: string[] = [];
  visit(document, { Node: (_, node, path) => void nodes.push(`${path.length} ${isScalar(node) ? node.source : ''}`) });
  return nodes.join('\n');
}

function parseWithSpaces(text: string, file: string): YamlDocument {
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  // The library's own search for repeated keys takes quadratic time.
  const composer = new Composer({ merge: true, uniqueKeys: false });
  const documents = [...composer.compose(tokensOf(text, lineCounter, placeAt), true, text.length)];
  const [error] = documents.flatMap(({ errors }) => errors);
  const first = error && /^(?![\s#]|---).+/m.exec(text);
  if (first && !/^[-[{&?!;%]|[:=]/.test(first[0]))
    throw new InputError('This is no "key: value". A title needs a "#" before it.', placeAt(first.index));
  if (error) throw new InputError(explainSyntax(error, text), placeAt(error.pos[0]));
  const [document, second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (document === undefined) throw new InputError('The file is empty.', { file, line: 1 });
  if (second !== undefined)
    throw new InputError('A second document starts here. Remove the "---" line.', placeAt(second.range[0]));
  restoreText(document, placeAt);
  const parsed = { document, text, placeAt, targets: checkStructure({ document, text, placeAt }) };
  refuseSplitDecimals(parsed);
  return parsed;
}

/** Nesting is watched while parsing, since building the document recurses. */
function* tokensOf(text: string, lineCounter: LineCounter, placeAt: YamlDocument['placeAt']): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    // The stack also holds the document and a scalar.
    if (parser.stack.length > LIMITS.yamlNesting + 2) throw new InputError(TOO_DEEP, placeAt(parser.offset));
  }
  yield* parser.end();
}

function explainSyntax({ code, message, pos: [offset] }: YAMLError, text: string): string {
  if (code === 'BAD_DQ_ESCAPE') return BACKSLASH;
  const [line] = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
  if (/^\s*([!;]|\/\/)/.test(line)) return 'A comment starts with "#".';
  const unspaced = /^\s*(?:- )?(\w+)(?::\S| ?=)/.exec(line);
  if (unspaced !== null) return `Write "${unspaced[1]}: " with a colon, and a space after it.`;
  return `This is not valid YAML: ${message}.`;
}

/** Undoes what YAML makes of keys and quotation marks against the writer's intent, or refuses it. */
function restoreText(document: Document, placeAt: YamlDocument['placeAt']): void {
  visit(document, {
    Scalar(role, node) {
      const { type, source = '', range } = node;
      if (role === 'key' && typeof node.value === 'number') node.value = source;
      // "data\new.s2p" is valid, and holds a line feed.
      if (
        type === 'QUOTE_DOUBLE' &&
        /\.(ya?ml|s\d+p|ts|csv|json|msh|stl)$/i.test(source) &&
        /[\p{Cc}\u2028\u2029\u00a0]/u.test(source)
      )
        throw new InputError(BACKSLASH, placeAt(range?.[0] ?? 0));
      // A word processor's quotation marks are none to YAML, and would become part of the name.
      const curly = type === 'PLAIN' ? /^[“„‘]([^“”„‘]*)[”“’]$/.exec(source) : null;
      if (curly !== null) node.value = curly[1];
    },
  });
}
