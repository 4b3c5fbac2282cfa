import { dirname, relative, resolve } from 'node:path';
import { isMap, isNode, isScalar, visit, type Node } from 'yaml';
import { formatQuantity, InputError, parseYaml, pathFrom, readInputText, type YamlFile } from '#lib/core';
import type { Design } from '../design.js';
import { designSchema } from './schema.js';

interface Edit {
  readonly node: Node;
  readonly replacement: string;
}

/** The design's file with the values that its parameters now have, for saving as `destination`. All else stays as typed. */
export async function rewriteDesign(design: Design, destination: string): Promise<string> {
  const yaml = parseYaml(await readInputText(design.file), design.file, designSchema);
  const values = valueEdits(design, yaml);
  const edits = [...values, ...aliasEdits(values, yaml), ...pathEdits(design, yaml, destination)];
  return edits
    .sort((a, b) => rangeOf(b.node)[0] - rangeOf(a.node)[0])
    .reduce((text, { node, replacement }) => {
      const [start, end] = rangeOf(node);
      return text.slice(0, start) + replacement + text.slice(yaml.text.slice(0, end).trimEnd().length);
    }, yaml.text);
}

function rangeOf({ range }: Node): readonly number[] {
  return range ?? [0, 0];
}

function valueEdits({ parameters, overrides }: Design, yaml: YamlFile<unknown>): Edit[] {
  const section: unknown = yaml.document.get('parameters', true);
  const pairs = isMap(section) ? section.items : [];
  return parameters.flatMap(({ name, unit, value, fit }) => {
    if (!overrides.has(name) || value === null) return [];
    const node = pairs.find(({ key }) => isScalar(key) && String(key.value) === name)?.value;
    if (!isNode(node)) {
      const reason = `The value of "${name}" cannot be written back, since it does not stand directly under "parameters".`;
      throw new InputError(reason, yaml.placeOf(['parameters', name]));
    }
    const [typed, ...ends] = [value, ...(fit ?? [])].map((number) => formatQuantity(number, unit, 7));
    const own: unknown = isMap(node) ? node.get('value', true) : undefined;
    // The value alone where it can be, so that comments stay.
    if (isScalar(own)) return { node: own, replacement: typed };
    return { node, replacement: fit ? `{ value: ${typed}, fit: [${ends.join(', ')}] }` : typed };
  });
}

/** An alias of what is edited would change with it, so it is written out as it was. */
function aliasEdits(edits: readonly Edit[], { targets, document }: YamlFile<unknown>): Edit[] {
  const isEdited = (other: Node): boolean =>
    edits.some(({ node }) => rangeOf(node)[0] < rangeOf(other)[1] && rangeOf(other)[0] < rangeOf(node)[1]);
  return [...targets].flatMap(([node, target]) =>
    isNode(node) && isNode(target) && isEdited(target) && !isEdited(node)
      ? { node, replacement: JSON.stringify(target.toJS(document, { maxAliasCount: -1 })) }
      : [],
  );
}

function pathEdits({ file, inputFiles }: Design, { document }: YamlFile<unknown>, destination: string): Edit[] {
  const edits: Edit[] = [];
  visit(document, {
    Pair(_, { key, value }) {
      if (!isScalar(key) || key.value !== 'file') return;
      const table: unknown = isMap(value) ? value.get('values', true) : undefined;
      for (const node of isMap(table) ? table.items.map((item) => item.value) : [value]) {
        if (!isScalar(node) || typeof node.value !== 'string') continue;
        const path = pathFrom(file, node.value);
        if (!inputFiles.includes(path)) continue;
        const moved = relative(dirname(resolve(destination)), resolve(path));
        edits.push({ node, replacement: JSON.stringify(moved.replaceAll('\\', '/')) });
      }
    },
  });
  return edits;
}
