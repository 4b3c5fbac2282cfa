import { relative, sep } from 'node:path';
import { packagedFile } from '#lib/core';

/** Help whose paths in `examples/` lead to the package's own files from any folder, so that they can be typed as shown. */
export function withShippedExamples(help: string): () => string {
  return () =>
    help.replace(/examples\/\S+/g, (path) => {
      const file = packagedFile(path);
      return relative('.', file).replaceAll(sep, '/') === path ? path : `"${file}"`;
    });
}
