import { fileURLToPath } from 'node:url';

/** A file that comes with modalbench, wherever that is installed. */
export function packagedFile(path: string): string {
  return fileURLToPath(import.meta.resolve(`#package/${path}`));
}
