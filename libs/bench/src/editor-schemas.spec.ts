import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { z } from 'zod';
import { kitSchema, recipeSchema } from '#lib/calibration';
import { parseYaml } from '#lib/core';
import { benchSchema, boardSchema, planSchema } from './index.js';

const filesIn = (folder, name = /\.yaml$/) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => name.test(file))
    .map((file) => parse(readFileSync(`${folder}/${file}`, 'utf8')));

/** The YAML examples of a page that have this key at their top. */
const shownIn = (page, key) =>
  [...readFileSync(`docs/${page}.md`, 'utf8').matchAll(/```yaml\r?\n([^]*?)```/g)]
    .map(([, text]) => parse(text))
    .filter((example) => key in example);

const KINDS = [
  ['plan', planSchema, [...filesIn('examples', /plan\.yaml$/), ...shownIn('plan-file', 'design')]],
  [
    'bench',
    benchSchema,
    [...filesIn('examples', /bench\.yaml$/), ...shownIn('bench-file', 'calibration'), { calibration: 'a.json' }],
  ],
  ['board', boardSchema, [...filesIn('firmware-config'), ...shownIn('boards', 'controls')]],
  ['kit', kitSchema, [...filesIn('calibration/kits'), { standards: { mine: { type: 'match', offsetDelay: 3 } } }]],
  [
    'recipe',
    recipeSchema,
    [...shownIn('calibration', 'method'), { method: 'tosm', standards: [{ raw: 'a.s1p', port: 1 }] }],
  ],
];

function keysOf(node, path = '') {
  if (typeof node !== 'object' || node === null) return [];
  const own = Object.entries(node.properties ?? {}).map(([key, schema]) => ({ key: `${path}.${key}`, schema }));
  return [...own, ...Object.entries(node).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`))];
}

describe.each(KINDS)('the JSON Schema of a %s', (_, schema, examples) => {
  const json = z.toJSONSchema(schema, { io: 'input' });

  it('gives every key a type and a description', () => {
    const keys = keysOf(json);
    expect(keys.length).toBeGreaterThan(10);
    const lacking = keys.filter(({ schema }) => !schema.description || !(schema.type ?? schema.anyOf));
    expect(lacking.map(({ key }) => key)).toEqual([]);
  });

  it('takes the examples, and no stray key', () => {
    const editor = z.fromJSONSchema(json);
    expect(examples.length).toBeGreaterThan(2);
    for (const example of examples) {
      expect(editor.safeParse(example).error).toBeUndefined();
      expect(parseYaml(stringify(example), 'example.yaml', schema).value).toBeDefined();
      expect(editor.safeParse({ ...example, stray: 1 }).success).toBe(false);
    }
  });
});
