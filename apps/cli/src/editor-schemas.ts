import { join } from 'node:path';
import { z } from 'zod';
import { benchSchema, boardSchema, planSchema } from '#lib/bench';
import { kitSchema, recipeSchema } from '#lib/calibration';
import { writeFileAtomically } from '#lib/core';
import { designSchema } from '#lib/design';

const SCHEMAS = {
  design: designSchema,
  plan: planSchema,
  bench: benchSchema,
  board: boardSchema,
  kit: kitSchema,
  recipe: recipeSchema,
} satisfies Record<string, z.ZodType>;

export type FileKind = keyof typeof SCHEMAS;

export function schemaFileOf(kind: string): string {
  return `${kind}.schema.json`;
}

/** From the schemas that read the files, so they cannot fall behind. Draft 7 is what every YAML editor knows. */
export function writeSchemas(folder: string): Promise<string[]> {
  return Promise.all(
    Object.entries(SCHEMAS).map(async ([kind, schema]) => {
      const file = join(folder, schemaFileOf(kind));
      const document = z.toJSONSchema(schema, { io: 'input', target: 'draft-7' });
      await writeFileAtomically(file, `${JSON.stringify(document, null, 2)}\n`);
      return file;
    }),
  );
}
