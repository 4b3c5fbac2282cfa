import { readInputText, type Place, type Warn } from '#lib/core';
import { parseNetworkCsv } from './csv/reader.js';
import type { Network } from './network.js';
import { warnOfUnlikelyData } from './plausibility.js';
import { hasTouchstoneExtension } from './touchstone/file-names.js';
import { readsAsOptions } from './touchstone/option-line.js';
import { parseTouchstoneDocument, type TouchstoneDocument } from './touchstone/reader.js';

/** A network, and how its file wrote it. */
export interface NetworkDocument extends Omit<TouchstoneDocument, 'version'> {
  readonly version: TouchstoneDocument['version'] | 'csv';
}

/** From a Touchstone file or an analyser's CSV export. */
export async function readNetwork(file: string, warn?: Warn, namedAt?: Place): Promise<Network> {
  return parseNetwork(await readInputText(file, namedAt), file, warn);
}

export function parseNetwork(text: string, file: string, warn?: Warn): Network {
  return parseNetworkDocument(text, file, warn).network;
}

/** The name's ending tells the format, and under a name such as .txt an option line does. */
export function parseNetworkDocument(text: string, file: string, warn?: Warn): NetworkDocument {
  const isTouchstone = hasTouchstoneExtension(file) || /^[ \t]*\[version\]/im.test(text) || hasOptionLine(text);
  const document: NetworkDocument = isTouchstone
    ? parseTouchstoneDocument(text, file, warn)
    : { ...parseNetworkCsv(text, file, warn), version: 'csv', parameter: 'S', skippedComments: [] };
  warnOfUnlikelyData(document.network, file, warn);
  return document;
}

function hasOptionLine(text: string): boolean {
  for (const [line] of text.matchAll(/^[ \t]*#[^!\r\n]*/gm)) if (readsAsOptions(line.trim())) return true;
  return false;
}

export function hasNetworkExtension(file: string): boolean {
  return hasTouchstoneExtension(file) || /\.csv$/i.test(file);
}

/** Among a folder's names, the Touchstone files, or else the CSV files: beside Touchstone they are copies or notes. */
export function networkFilesAmong(names: readonly string[]): string[] {
  // macOS leaves a hidden "._NAME" beside each file on a memory stick.
  const files = names.filter((name) => hasNetworkExtension(name) && !name.startsWith('.')).sort();
  return files.some(hasTouchstoneExtension) ? files.filter(hasTouchstoneExtension) : files;
}
