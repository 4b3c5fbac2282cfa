import { dirname, join, posix } from 'node:path';
import { EMULATED_MARK } from '#lib/calibration';
import { writeFileAtomically } from '#lib/core';
import { formatTouchstone, touchstoneExtension, type Network } from '#lib/network';
import { sha256Of } from './checksum.js';
import { formatCorrectedTouchstone } from './corrected-touchstone.js';
import { FileStems } from './file-names.js';
import type { InputCopy } from './input-copies.js';
import { Journal, withEntries, type JournalEntry } from './journal.js';
import { MANIFEST_FILE, type Manifest, type RunStatus, type StateRecord, type StoredFile } from './manifest.js';
import { formatRawSweep, RAW_EXTENSION } from './raw-sweep.js';
import { storeFiles, type FileContent } from './store-files.js';
import { syncFolder } from './sync-folder.js';

export const EMULATED_COMMENT = 'EMULATED: this data comes from an emulated analyser. It is not a measurement.';

export const SWEEP_FOLDERS = { state: 'states', repeat: 'repeats', capped: 'capped' } as const;

/** A state's first sweep, its second one at the end of the run, or that under the Wheeler cap. */
export type SweepKind = keyof typeof SWEEP_FOLDERS;

type MeasuredSweep = Omit<StateRecord, 'file' | 'sha256' | 'raw'>;
export const RAW_FOLDER = 'raw';

export function sweepsOf({ states, repeats = [], capped = [] }: Manifest): { kind: SweepKind; record: StateRecord }[] {
  const lists = [
    ['state', states],
    ['repeat', repeats],
    ['capped', capped],
  ] as const;
  return lists.flatMap(([kind, records]) => records.map((record) => ({ kind, record })));
}

export async function writeManifest(folder: string, manifest: Manifest): Promise<void> {
  const text = `${JSON.stringify(manifest, null, 2)}\n`;
  await writeFileAtomically(join(folder, MANIFEST_FILE), text);
  await syncFolder(folder);
}

/**
 * Puts a file on the disk before the line of the journal that lists it, so the folder is a readable run at every
 * moment. The manifest is written at the start and at the end only.
 */
export class RunWriter {
  private readonly entries: JournalEntry[] = [];
  private readonly stems = new FileStems();

  private constructor(
    readonly folder: string,
    private base: Manifest,
    private readonly journal: Journal,
  ) {
    for (const { record } of sweepsOf(base)) this.stems.reserve(posix.parse(record.file).name, record.name);
  }

  /** Any journal in the folder must already be part of the manifest on the disk. */
  static async start(folder: string, manifest: Manifest, inputs: readonly InputCopy[]): Promise<RunWriter> {
    const writer = new RunWriter(folder, manifest, await Journal.start(folder));
    try {
      for (const { record, bytes } of inputs) await storeFiles(folder, [{ file: record.file, bytes }]);
      await writeManifest(folder, manifest);
    } catch (error) {
      await writer.journal.remove();
      throw error;
    }
    await syncFolder(dirname(folder));
    return writer;
  }

  get manifest(): Manifest {
    return withEntries(this.base, this.entries);
  }

  /** `raw` is what `network` was corrected from, if it was. */
  async addSweep(kind: SweepKind, sweep: MeasuredSweep, network: Network, raw?: Network): Promise<StateRecord> {
    const stem = `${SWEEP_FOLDERS[kind]}/${this.stems.stemOf(sweep.name)}`;
    const comments = [
      ...this.commentsOn(kind, sweep),
      ...(raw ? (network.comments ?? []).filter((line) => !line.startsWith(EMULATED_MARK)) : []),
    ];
    const commented = { ...network, comments };
    const content = {
      file: stem + touchstoneExtension(network.ports),
      bytes: raw ? formatCorrectedTouchstone(commented) : Buffer.from(formatTouchstone(commented)),
    };
    const rawContent = raw && {
      file: `${RAW_FOLDER}/${stem}${RAW_EXTENSION}`,
      bytes: formatRawSweep(raw, this.base.emulated),
    };
    await storeFiles(this.folder, rawContent ? [rawContent, content] : [content]);
    const listed = ({ file, bytes }: FileContent): StoredFile => ({ file, sha256: sha256Of(bytes) });
    const record = { ...sweep, ...listed(content), ...(rawContent && { raw: listed(rawContent) }) };
    await this.journal.append({ [kind]: record });
    this.entries.push({ [kind]: record });
    return record;
  }

  /** If the journal fails here, the next sweep reports it. */
  note(entry: Pick<JournalEntry, 'retry' | 'warning'>): void {
    this.entries.push(entry);
    this.journal.append(entry).catch(() => undefined);
  }

  /** If this fails, the folder stays that of a run that was cut off, with all its states. */
  async finish(status: RunStatus, failure?: string, finishedAt: string = new Date().toISOString()): Promise<void> {
    await this.journal.close();
    this.base = { ...this.base, status, failure, finishedAt };
    await writeManifest(this.folder, this.manifest);
    await this.journal.remove();
  }

  private commentsOn(kind: SweepKind, { name, positions, measuredAt }: MeasuredSweep): string[] {
    const { emulated, software, design, instruments, settings } = this.base;
    const { manufacturer, model, serialNumber } = instruments.analyser.identity;
    const lines = [
      ...(emulated ? [EMULATED_COMMENT] : []),
      `modalbench ${software}, ${measuredAt}`,
      `Design ${design.name}, state ${name} ${JSON.stringify(positions)}${kind === 'capped' ? ', under the Wheeler cap' : ''}`,
      `${manufacturer} ${model} ${serialNumber}, correction ${settings.actual.correction}`,
    ];
    // What follows a line end in a name could pass for a mark, such as that of corrected data.
    return lines.map((line) => line.replace(/[\r\n]+/g, ' '));
  }
}
