import { eastAsianWidth } from 'get-east-asian-width';
import type { Finding } from '#lib/comparison';
import type { Warn } from '#lib/core';

export const EMULATED_CAVEAT = 'emulated data, not a measurement';

/** Control characters but the line feed, and the marks that reverse the text after them. */
const COMMANDS_TO_THE_TERMINAL = /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu;

/** No name may move the cursor or recolour a verdict. The escapes are JSON's, so a document keeps its meaning. */
export function printable(text: string): string {
  return text.replace(COMMANDS_TO_THE_TERMINAL, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Standard output carries the result alone: one JSON document with `--json`, else text for people. */
export function printResult(json: boolean | undefined, document: object, text: () => string): void {
  process.stdout.write(`${printable(json ? JSON.stringify(document) : text())}\n`);
}

export function progress(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export const warn: Warn = (message) => progress(`warning: ${message}`);

export function printError(message: string): void {
  progress(`error: ${message}`);
}

/** In columns of the terminal: a CJK character takes two, and a combining accent none. */
function widthOf(text: string): number {
  return [...text.replace(/\p{Mn}/gu, '')].reduce((sum, sign) => sum + eastAsianWidth(sign.codePointAt(0) ?? 0), 0);
}

/** Rows as aligned columns; the first row is the heading. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const texts = rows.map((row) => row.map((cell) => printable(cell.replaceAll('\n', ' '))));
  const widths = texts[0].map((_, column) => texts.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0));
  return texts
    .map((row) =>
      row
        .map((cell, column) => cell + ' '.repeat(widths[column] - widthOf(cell)))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

export function describeFindings(findings: readonly Finding[]): string {
  return findings.map(({ severity, text }) => `${severity}: ${text}`).join('\n');
}
