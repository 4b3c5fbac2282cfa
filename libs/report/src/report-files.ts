import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Comparison } from '#lib/comparison';
import { writeFileAtomically } from '#lib/core';
import { rewriteDesign } from '#lib/design';
import { reportDocument } from './data/document.js';
import { junitReport } from './data/junit.js';
import { reportTables } from './data/tables.js';
import { wheelerTable } from './data/wheeler-table.js';
import { renderReport } from './report.js';
import { statesToChart } from './sections/states.js';

export const FITTED_DESIGN_FILE = 'fitted.yaml';
const WHEELER_FILE = 'wheeler-cap.csv';

/** Points over all states. Beyond this, report.json would run to hundreds of megabytes. */
const MOST_POINTS_IN_JSON = 100_000;

/** Writes the report in all its forms into the folder, and returns the path of report.html. */
export async function writeReport(comparison: Comparison, folder: string): Promise<string> {
  const { states, frequencies, fit } = comparison;
  const charted = statesToChart(comparison);
  const files = new Map([
    ['report.html', renderReport(comparison)],
    [
      'report.json',
      `${JSON.stringify(reportDocument(comparison, states.length * frequencies.length <= MOST_POINTS_IN_JSON))}\n`,
    ],
    ['junit.xml', junitReport(comparison)],
    ...reportTables(
      comparison,
      states.filter((state) => charted.has(state)),
    ),
  ]);
  const wheeler = wheelerTable(comparison);
  if (wheeler !== undefined) files.set(WHEELER_FILE, wheeler);
  if (fit) files.set(FITTED_DESIGN_FILE, await rewriteDesign(fit.design, join(folder, FITTED_DESIGN_FILE)));
  for (const [name, text] of files) await writeFileAtomically(join(folder, name), text);
  // That of an earlier report would pass for this one's. An earlier fitted design stays, since it may be an input.
  if (wheeler === undefined) await rm(join(folder, WHEELER_FILE), { force: true });
  return join(folder, 'report.html');
}
