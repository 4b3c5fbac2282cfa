import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** A file or folder that comes with modalbench, wherever that is installed. */
export function packagedFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('#package/package.json')), path);
}

export function packageFacts(): { readonly version: string; readonly description: string } {
  return JSON.parse(readFileSync(packagedFile('package.json'), 'utf8')) as ReturnType<typeof packageFacts>;
}
