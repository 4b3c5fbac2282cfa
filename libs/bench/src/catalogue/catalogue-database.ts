import { truncate } from 'node:fs/promises';
import type Database from 'libsql';
import { messageOf } from '#lib/core';
import type { RunSummary } from './run-summary.js';

const CATALOGUE_VERSION = 1;
const DEFAULT_PAGE = 50;

const TABLES = `
  DROP TABLE IF EXISTS runs;
  CREATE TABLE runs (id TEXT PRIMARY KEY, stamp TEXT, prototype TEXT, plan TEXT, startedAt TEXT, status TEXT, verdict TEXT, emulated INTEGER, summary TEXT);
  CREATE INDEX runs_by_date ON runs (startedAt, id);
  PRAGMA user_version = ${CATALOGUE_VERSION};`;

export interface RunFilter {
  /** A part of the name, in either case. */
  readonly prototype?: string;
  readonly plan?: string;
  readonly verdict?: RunSummary['verdict'];
  readonly emulated?: boolean;
  /** Days in UTC, as 2026-03-31, both included. */
  readonly from?: string;
  readonly to?: string;
  readonly limit?: number;
  readonly offset?: number;
}

export interface KnownRun {
  /** Changes when the run's files do. */
  readonly stamp: string;
  readonly status: string;
}

/** Without a summary, the run is gone. */
export interface RunChange {
  readonly id: string;
  readonly stamp?: string;
  readonly summary?: RunSummary;
}

/** The catalogue's SQLite file, which other processes may have open too. */
export class CatalogueDatabase {
  private known = new Map<string, KnownRun>();
  private dataVersion?: number;

  private constructor(private readonly database: Database.Database) {}

  /** A file that is damaged, or of another version, is begun again. */
  static async open(file: string, rebuild: boolean): Promise<CatalogueDatabase> {
    const { default: Connection } = await import('libsql');
    const connect = (): CatalogueDatabase => {
      const database = new Connection(file);
      const opened = new CatalogueDatabase(database);
      try {
        database.exec('PRAGMA busy_timeout = 10000');
        if (rebuild || opened.pragma('user_version') !== CATALOGUE_VERSION)
          database.exec(`BEGIN IMMEDIATE; ${TABLES} COMMIT;`);
        opened.knownRuns();
        return opened;
      } catch (error) {
        database.close();
        throw error;
      }
    };
    try {
      return connect();
    } catch (error) {
      if (!/not a database|malformed|no such/.test(messageOf(error))) throw error;
      // Windows deletes no open file, and libsql holds this one until its statements are collected.
      await truncate(file);
      return connect();
    }
  }

  /** By id. They are read again only if another process has written. */
  knownRuns(): ReadonlyMap<string, KnownRun> {
    const dataVersion = this.pragma('data_version');
    if (dataVersion !== this.dataVersion) {
      const rows = this.database.prepare('SELECT id, stamp, status FROM runs').raw().all([]) as string[][];
      this.known = new Map(rows.map(([id, stamp, status]) => [id, { stamp, status }]));
      this.dataVersion = dataVersion;
    }
    return this.known;
  }

  find(filter: RunFilter): { total: number; runs: RunSummary[] } {
    const { prototype, plan, verdict, emulated, from, to, limit = DEFAULT_PAGE, offset = 0 } = filter;
    const conditions = Object.entries({
      'instr(prototype, ?) > 0': prototype?.toLowerCase(),
      'instr(plan, ?) > 0': plan?.toLowerCase(),
      'verdict = ?': verdict,
      // libsql aborts the process on a boolean.
      'emulated = ?': emulated === undefined ? undefined : Number(emulated),
      'substr(startedAt, 1, 10) >= ?': from,
      'substr(startedAt, 1, 10) <= ?': to,
    }).filter(([, value]) => value !== undefined && value !== '');
    const where = `FROM runs WHERE ${['1', ...conditions.map(([condition]) => condition)].join(' AND ')}`;
    const values = conditions.map(([, value]) => value);
    const [total] = this.database.prepare(`SELECT count(*) ${where}`).raw().get(values) as [number];
    const rows = this.database
      .prepare(`SELECT summary ${where} ORDER BY startedAt DESC, id DESC LIMIT ? OFFSET ?`)
      .raw()
      .all([...values, limit, offset]) as [string][];
    return { total, runs: rows.map(([summary]) => JSON.parse(summary) as RunSummary) };
  }

  store(changes: readonly RunChange[]): void {
    if (changes.length === 0) return;
    const remove = this.database.prepare('DELETE FROM runs WHERE id = ?');
    const put = this.database.prepare('INSERT OR REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)');
    this.database.transaction(() => {
      for (const { id, stamp, summary } of changes) {
        if (summary === undefined) remove.run([id]);
        else {
          const { prototype, plan, startedAt, status, verdict, emulated } = summary;
          const searched = [prototype ?? '', plan].map((name) => name.toLowerCase());
          put.run([id, stamp, ...searched, startedAt, status, verdict, Number(emulated), JSON.stringify(summary)]);
        }
      }
    })();
    for (const { id, stamp = '', summary } of changes) {
      if (summary) this.known.set(id, { stamp, status: summary.status });
      else this.known.delete(id);
    }
  }

  close(): void {
    this.database.close();
  }

  private pragma(name: string): number {
    return (this.database.prepare(`PRAGMA ${name}`).raw().get([]) as [number])[0];
  }
}
