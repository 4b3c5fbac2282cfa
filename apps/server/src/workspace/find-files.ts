import { lstat, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { MANIFEST_FILE } from '#lib/bench';
import { LIMITS, readInputText } from '#lib/core';
import { OUTPUT_FOLDERS } from './workspace.service.js';

const PASSED_OVER = new Set<string>([
  'node_modules',
  OUTPUT_FOLDERS.runs,
  OUTPUT_FOLDERS.results,
  OUTPUT_FOLDERS.uploads,
]);
/** The workspace may be a home folder. The nearest are searched first. */
const MOST_FOLDERS = 2000;

/** By their keys alone, so that a file with a fault is listed, and tells of it when it is chosen. */
export async function findPlansAndDesigns(workspace: string): Promise<{ plans: string[]; designs: string[] }> {
  const found = { plans: [] as string[], designs: [] as string[] };
  const folders = [''];
  for (let at = 0; at < Math.min(folders.length, MOST_FOLDERS); at++) {
    const entries = await readdir(join(workspace, folders[at]), { withFileTypes: true }).catch(() => []);
    if (at > 0 && entries.some(({ name }) => name === MANIFEST_FILE)) continue;
    for (const entry of entries.sort((a, b) => a.name.localeCompare(b.name))) {
      const path = folders[at] + entry.name;
      if (entry.name.startsWith('.') || PASSED_OVER.has(entry.name.toLowerCase())) continue;
      // Windows lists all that OneDrive keeps as links. lstat tells those from true ones.
      const kind = entry.isSymbolicLink() ? await lstat(join(workspace, path)).catch(() => entry) : entry;
      if (kind.isDirectory()) folders.push(`${path}/`);
      if (!kind.isFile() || !/\.ya?ml$/i.test(path)) continue;
      const text = await smallText(join(workspace, path)).catch(() => '');
      if (/^["']?design["']?\s*:/im.test(text)) found.plans.push(path);
      else if (/^["']?(conductors|dielectrics|antenna)["']?\s*:/im.test(text)) found.designs.push(path);
    }
  }
  return found;
}

async function smallText(file: string): Promise<string> {
  return (await stat(file)).size > LIMITS.yamlBytes ? '' : readInputText(file);
}
