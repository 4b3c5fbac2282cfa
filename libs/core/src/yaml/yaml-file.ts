import { isMap, isNode, isScalar, isSeq, Scalar, type Pair, type YAMLMap } from 'yaml';
import type { z } from 'zod';
import { InputError, messageOf, type Place } from '../errors.js';
import { LIMITS } from '../limits.js';
import { parseYamlDocument, type YamlDocument } from './document.js';
import { respellingsOf, type Respelling } from './respelling.js';
import { explainIssues, rememberKnownKeys } from './schema-issues.js';

export type YamlPath = readonly PropertyKey[];

/** A validated YAML file that still knows where each value stood. The document's keys are spelt as the schema's. */
export interface YamlFile<Value> extends YamlDocument {
  readonly file: string;
  readonly value: Value;
  /** The place of the deepest part of `path` that exists. */
  placeOf(path: YamlPath): Place;
  /** A mapping's keys as the file orders them; an object would move those that look like integers to the front. */
  keysOf(path: YamlPath): string[];
}

/** The document has been measured with its aliases. */
const ANY_ALIASES = { maxAliasCount: -1 };

export function parseYaml<Value>(text: string, file: string, schema: z.ZodType<Value>): YamlFile<Value> {
  const parsed = parseYamlDocument(text, file);
  const nodes = new Nodes(parsed);
  const placeOf = (path: YamlPath): Place => parsed.placeAt(nodes.at(path).offset);
  // A respelt key opens what lies under it to the schema, so each pass reaches deeper.
  for (let pass = 0; ; pass++) {
    const result = schema.safeParse(dataOf(parsed, file), { reportInput: true, error: rememberKnownKeys });
    if (result.success) return { ...parsed, file, value: result.data, placeOf, keysOf: (path) => nodes.keysAt(path) };
    const { issues } = result.error;
    if (pass < LIMITS.yamlNesting && nodes.respell(respellingsOf(issues))) continue;
    const { path, message } = explainIssues(issues);
    throw new InputError(message, placeOf(path));
  }
}

function dataOf({ document }: YamlDocument, file: string): unknown {
  try {
    return document.toJS(ANY_ALIASES);
  } catch (error) {
    throw new InputError(`This is not valid YAML: ${messageOf(error)}.`, { file });
  }
}

/** Finds a document's nodes by their paths, through aliases and merged mappings. */
class Nodes {
  private readonly pairs = new Map<YAMLMap, Map<string, Pair>>();
  /** By key, the mapping that it is written in, and not one that merges it. */
  private readonly owners = new Map<unknown, YAMLMap>();

  constructor(private readonly parsed: YamlDocument) {}

  at(path: YamlPath): { node: unknown; key: unknown; offset: number } {
    let node: unknown = this.parsed.document.contents;
    let key: unknown;
    let offset = this.parsed.document.contents?.range?.[0] ?? 0;
    for (const step of path) {
      const pair = isMap(node) ? this.pairsOf(node).get(String(step)) : undefined;
      const item: unknown = isSeq(node) ? node.items[Number(step)] : pair?.value;
      [key, node] = [pair?.key, this.resolve(item)];
      const marker = key ?? item;
      if (!isNode(marker)) break;
      offset = marker.range?.[0] ?? offset;
    }
    return { node, key, offset };
  }

  keysAt(path: YamlPath): string[] {
    const { node } = this.at(path);
    return isMap(node) ? [...this.pairsOf(node).keys()] : [];
  }

  /** Whether anything changed. A key keeps its spelling beside another that means the same. */
  respell(respellings: readonly Respelling[]): boolean {
    let changed = false;
    const set = (target: unknown, value: unknown): void => {
      if (!(target instanceof Scalar) || target.value === value) return;
      [target.value, changed] = [value, true];
    };
    for (const respelling of respellings) {
      const { node, key } = this.at(respelling.path);
      if ('asTyped' in respelling) set(node, isScalar(node) && node.source);
      else if ('value' in respelling) set(node, respelling.value);
      else if (this.owners.get(key)?.has(respelling.key) === false) set(key, respelling.key);
    }
    this.pairs.clear();
    return changed;
  }

  private resolve(node: unknown): unknown {
    return this.parsed.targets.get(node) ?? node;
  }

  private pairsOf(map: YAMLMap): Map<string, Pair> {
    const known = this.pairs.get(map);
    if (known !== undefined) return known;
    const pairs = new Map<string, Pair>();
    for (const pair of map.items) {
      const key = isScalar(pair.key) ? pair.key.value : undefined;
      if (typeof key !== 'symbol') {
        pairs.set(String(key), pair);
        this.owners.set(pair.key, map);
        continue;
      }
      const merged = this.resolve(pair.value);
      for (const source of isSeq(merged) ? merged.items.map((item) => this.resolve(item)) : [merged]) {
        for (const [name, inherited] of isMap(source) ? this.pairsOf(source) : [])
          if (!pairs.has(name)) pairs.set(name, inherited);
      }
    }
    this.pairs.set(map, pairs);
    return pairs;
  }
}
