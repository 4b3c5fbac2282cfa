import { mkdir, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf, RunError } from '#lib/core';
import { JOURNAL_FILE } from '../run-folder/journal.js';
import { MANIFEST_FILE } from '../run-folder/manifest.js';
import { readManifest } from '../run-folder/read-run.js';
import { CatalogueDatabase, type KnownRun, type RunChange, type RunFilter } from './catalogue-database.js';
import { summariseManifest, type RunSummary } from './run-summary.js';

export type { RunFilter };

const CATALOGUE_FILE = 'catalogue.sqlite';
/** Folders that are read at once. */
const BATCH = 200;

export interface RunPage {
  /** Of all that pass the filter. */
  readonly total: number;
  /** The newest first. */
  readonly runs: readonly RunSummary[];
  /** Folders whose manifest cannot be read. */
  readonly unreadable: readonly { readonly id: string; readonly cause: string }[];
}

/** An index of the run folders inside one folder. They are the truth: it follows them, and may be deleted. */
export class Catalogue {
  private database?: CatalogueDatabase;
  private readonly unreadable = new Map<string, string>();
  private lastListing: Promise<unknown> = Promise.resolve();

  private constructor(private readonly folder: string) {}

  /** Checks every run against its folder. */
  static async open(folder: string, { rebuild = false }: { readonly rebuild?: boolean } = {}): Promise<Catalogue> {
    const catalogue = new Catalogue(folder);
    await catalogue.connect(rebuild);
    return catalogue;
  }

  /** First takes in the runs that have come, gone or moved on since the last call. */
  list(filter: RunFilter = {}): Promise<RunPage> {
    const pageOf = (database: CatalogueDatabase): RunPage => ({
      ...database.find(filter),
      unreadable: [...this.unreadable].map(([id, cause]) => ({ id, cause })),
    });
    const listing = this.lastListing
      .then(async () => pageOf(await this.follow(this.database ?? (await this.connect(false)), false)))
      // The file was deleted or damaged while it was open.
      .catch(async () => pageOf(await this.connect(true)));
    this.lastListing = listing.catch(() => undefined);
    return listing;
  }

  close(): void {
    this.database?.close();
    this.database = undefined;
  }

  private async connect(rebuild: boolean): Promise<CatalogueDatabase> {
    const file = join(this.folder, CATALOGUE_FILE);
    this.close();
    try {
      await mkdir(this.folder, { recursive: true });
      this.database = await CatalogueDatabase.open(file, rebuild);
      return await this.follow(this.database, true);
    } catch (error) {
      this.close();
      throw new RunError(`Cannot keep the catalogue ${file}: ${messageOf(error)}.`, { cause: error });
    }
  }

  /** A complete run does not change, so only a `thorough` pass looks at it again. */
  private async follow(database: CatalogueDatabase, thorough: boolean): Promise<CatalogueDatabase> {
    const known = database.knownRuns();
    const present = new Set(await readdir(this.folder));
    for (const id of this.unreadable.keys()) if (!present.has(id)) this.unreadable.delete(id);
    database.store([...known.keys()].filter((id) => !present.has(id)).map((id) => ({ id })));
    const doubtful = [...present].filter((id) => thorough || known.get(id)?.status !== 'complete');
    for (let first = 0; first < doubtful.length; first += BATCH) {
      const batch = doubtful.slice(first, first + BATCH);
      const changes = await Promise.all(batch.map((id) => this.changeOf(id, known.get(id))));
      database.store(changes.filter((change) => change !== undefined));
    }
    return database;
  }

  private async changeOf(id: string, known: KnownRun | undefined): Promise<RunChange | undefined> {
    const folder = join(this.folder, id);
    const stampOf = (name: string): Promise<string> =>
      stat(join(folder, name)).then(
        ({ mtimeMs, size }) => `${mtimeMs}:${size}`,
        () => '',
      );
    const manifest = await stampOf(MANIFEST_FILE);
    this.unreadable.delete(id);
    if (manifest === '') return known && { id };
    const stamp = `${manifest} ${await stampOf(JOURNAL_FILE)}`;
    if (stamp === known?.stamp) return undefined;
    try {
      return { id, stamp, summary: summariseManifest(id, await readManifest(folder)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.unreadable.set(id, error.message);
      return known && { id };
    }
  }
}
