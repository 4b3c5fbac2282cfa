import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Help whose paths in `examples/` lead to the package's own files from any folder, so that they can be typed as shown. */
export function withShippedExamples(help: string): () => string {
  return () =>
    help.replace(/examples\/\S+/g, (path) => {
      const file = fileURLToPath(import.meta.resolve(`#package/${path}`));
      return relative('.', file).replaceAll(sep, '/') === path ? path : `"${file}"`;
    });
}
