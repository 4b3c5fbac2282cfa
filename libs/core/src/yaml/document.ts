import { Composer, isScalar, Lexer, LineCounter, Parser, visit } from 'yaml';
import type { CST, Document, YAMLError } from 'yaml';
import { InputError, type Place } from '../errors.js';
import { LIMITS } from '../limits.js';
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

export function parseYamlDocument(typed: string, file: string): YamlDocument {
  if (typed.length > LIMITS.yamlBytes)
    throw new InputError(`A YAML file may have ${LIMITS.yamlBytes / 2 ** 20} MiB, and this has more.`, { file });
  const text = withPlainIndentation(typed);
  const lineCounter = new LineCounter();
  const placeAt = (offset: number): Place => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  // The library's own search for repeated keys takes quadratic time.
  const composer = new Composer({ merge: true, uniqueKeys: false });
  const documents = [...composer.compose(tokensOf(text, lineCounter, placeAt), true, text.length)];
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) throw new InputError(explainSyntax(error, text), placeAt(error.pos[0]));
  const [document, second] = documents.filter(
    ({ contents }) => contents && !(isScalar(contents) && contents.value === null),
  );
  if (document === undefined) throw new InputError('The file is empty.', { file, line: 1 });
  if (second !== undefined)
    throw new InputError('A second document starts here. Remove the "---" line.', placeAt(second.range[0]));
  dropCurlyQuotes(document);
  const parsed = { document, text, placeAt, targets: checkStructure({ document, text, placeAt }) };
  refuseSplitDecimals(parsed);
  return parsed;
}

/** Tabs have a clear meaning where no line is indented by spaces. Word processors turn a list's hyphen into a dash. */
function withPlainIndentation(text: string): string {
  const hyphenated = text.replace(/^([ \t]*)[\u2013\u2014](?=[ \t])/gm, '$1-');
  if (/^ +[^\s#]/m.test(text)) return hyphenated;
  return hyphenated.replace(
    /^(\t*)(-\t)?/gm,
    (_, tabs: string, item?: string) => '  '.repeat(tabs.length) + (item ? '- ' : ''),
  );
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
  if (code === 'TAB_AS_INDENT')
    return 'This line is indented by a tab and others by spaces, so its depth is unclear. Use spaces throughout.';
  if (code === 'BAD_DQ_ESCAPE')
    return 'In double quotes a backslash starts an escape. Write a path with / or in single quotes.';
  const [line] = text.slice(text.lastIndexOf('\n', offset - 1) + 1).split('\n', 1);
  if (/^\s*([!;]|\/\/)/.test(line)) return 'A comment starts with "#".';
  const unspaced = /^\s*(?:- )?(\w+)(?::\S| ?=)/.exec(line);
  if (unspaced !== null) return `Write "${unspaced[1]}: " with a colon, and a space after it.`;
  return `This is not valid YAML: ${message}.`;
}

/** A word processor's quotation marks are none to YAML, and would become part of the name. */
function dropCurlyQuotes(document: Document): void {
  visit(document, {
    Scalar(_, node) {
      const curly = node.type === 'PLAIN' ? /^[“„‘]([^“”„‘]*)[”“’]$/.exec(node.source ?? '') : null;
      if (curly !== null) node.value = curly[1];
    },
  });
}
