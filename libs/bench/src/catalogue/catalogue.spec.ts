import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { fixture, scratchFolder } from '../../../../test/support/command-line.js';
import { Catalogue } from './catalogue.js';

async function openCatalogue() {
  const folder = scratchFolder();
  const catalogue = await Catalogue.open(folder);
  onTestFinished(() => catalogue.close());
  return {
    folder,
    addRun: (id: string) => cpSync(fixture('stored/run'), join(folder, id), { recursive: true }),
    ids: async () => (await catalogue.list()).runs.map(({ id }) => id),
  };
}

it('forgets a run that another process entered, and that was then deleted', async () => {
  const { folder, addRun, ids } = await openCatalogue();
  addRun('gone');
  (await Catalogue.open(folder)).close();
  rmSync(join(folder, 'gone'), { recursive: true });
  expect(await ids()).toEqual([]);
});

it('begins again when its file is damaged while it is open', async () => {
  const { folder, addRun, ids } = await openCatalogue();
  addRun('kept');
  expect(await ids()).toEqual(['kept']);
  writeFileSync(join(folder, 'catalogue.sqlite'), 'This is no database. '.repeat(1000));
  expect(await Promise.all([ids(), ids()])).toEqual([['kept'], ['kept']]);
});
