import { isAlias, isCollection, isNode, isPair, isScalar, type Node } from 'yaml';
import { InputError, quote } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { YamlDocument } from './document.js';

export const TOO_DEEP = `This is nested more than ${LIMITS.yamlNesting} deep, which is the limit.`;

interface Extent {
  readonly node?: Node;
  readonly values: number;
  readonly depth: number;
}

/** Refuses repeated keys, and aliases that lead nowhere, into themselves, or past the limits. Gives each alias's node. */
export function checkStructure({ document, placeAt }: Omit<YamlDocument, 'targets'>): YamlDocument['targets'] {
  const anchored = new Map<string, Extent | undefined>();
  const targets = new Map<unknown, Node | undefined>();
  const refuse = (node: Node, reason: string): InputError => new InputError(reason, placeAt(node.range?.[0] ?? 0));

  const measure = (node: unknown): Extent => {
    if (!isNode(node)) return { values: 1, depth: 0 };
    if (isAlias(node)) {
      if (targets.size >= LIMITS.yamlAliases)
        throw refuse(node, `There are more than ${LIMITS.yamlAliases} aliases, which is the limit.`);
      const extent = anchored.get(node.source);
      if (extent === undefined)
        throw refuse(node, `*${node.source} needs an anchor &${node.source} that ends above it.`);
      targets.set(node, extent.node);
      return extent;
    }
    if (node.tag !== undefined && !/:(str|int|float|bool|map|seq)$/.test(node.tag))
      throw refuse(node, 'A "!" starts a YAML tag, and none is read. A comment starts with "#".');
    if (node.anchor) anchored.set(node.anchor, undefined);
    let [values, depth] = [1, 0];
    const keys = new Set<string | symbol>();
    for (const item of isCollection(node) ? node.items : []) {
      if (isPair(item)) {
        // Each merge key is a symbol of its own.
        const typed = isScalar(item.key) ? item.key.value : undefined;
        const key = typeof typed === 'symbol' ? typed : String(typed);
        const at = isNode(item.key) ? item.key : node;
        if (typed === undefined || key === '__proto__') throw refuse(at, 'This cannot be a key.');
        if (keys.has(key)) throw refuse(at, `The key ${quote(String(key))} is given twice.`);
        keys.add(key);
      }
      const inner = measure(isPair(item) ? item.value : item);
      [values, depth] = [values + inner.values, Math.max(depth, inner.depth + 1)];
    }
    if (values > LIMITS.yamlValues)
      throw refuse(node, `With its aliases this holds more than ${LIMITS.yamlValues} values, which is the limit.`);
    if (depth > LIMITS.yamlNesting) throw refuse(node, TOO_DEEP);
    if (node.anchor) anchored.set(node.anchor, { node, values, depth });
    return { values, depth };
  };
  measure(document.contents);
  return targets;
}
