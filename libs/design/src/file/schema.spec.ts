import { expect, it } from 'vitest';
import { z } from 'zod';
import { designSchema } from './schema.js';

function* subschemas(schema, path = 'design') {
  yield [path, schema];
  for (const [key, property] of Object.entries(schema.properties ?? {})) yield* subschemas(property, `${path}.${key}`);
  const inner = [schema.anyOf, schema.oneOf, schema.prefixItems, schema.items, schema.additionalProperties].flat();
  for (const each of inner) if (typeof each === 'object') yield* subschemas(each, `${path}[]`);
}

it('gives editors a type and a description for every key, and every choice', () => {
  const all = [...subschemas(z.toJSONSchema(designSchema, { io: 'input' }))];
  const paths = (isWanted) => all.filter(([path, schema]) => isWanted(schema, path)).map(([path]) => path);
  expect(paths(({ type, anyOf, oneOf }) => !(type ?? anyOf ?? oneOf))).toEqual([]);
  expect(paths(({ description }, path) => !path.endsWith(']') && !description)).toEqual([]);
  expect(all.flatMap(([, schema]) => schema.enum ?? schema.const ?? [])).toEqual(
    expect.arrayContaining(['mil', 'cfie', 'ice', 'phaseShifter', 2]),
  );
});
