import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

export const ROOT = join(import.meta.dirname, '../..');

export function fixture(...path: string[]): string {
  return join(ROOT, 'test/fixtures', ...path);
}

/** A folder that is removed when the running test ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'modalbench-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchFile(name: string, text: string): string {
  const file = join(scratchFolder(), name);
  writeFileSync(file, text);
  return file;
}

interface Options {
  cwd?: string;
  env?: Record<string, string>;
}

/** Starts the built executable as a user would. */
export function startModalbench(args: string[], { cwd, env }: Options = {}) {
  const child = spawn(process.execPath, [join(ROOT, 'bin/modalbench.js'), ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const finished = new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve) =>
    child.on('close', (status) => resolve({ status, ...output })),
  );
  return { child, output, finished };
}

export function modalbench(args: string[], options?: Options) {
  return startModalbench(args, options).finished;
}

/** The `--json` document of a command that must succeed. */
export async function modalbenchJson(args: string[], options?: Options) {
  const { status, stdout, stderr } = await modalbench([...args, '--json'], options);
  if (status !== 0) throw new Error(`modalbench ${args.join(' ')} exited with ${status}:\n${stderr}`);
  return JSON.parse(stdout);
}
