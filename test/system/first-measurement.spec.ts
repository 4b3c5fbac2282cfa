import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { modalbenchJson, ROOT, scratchFolder, startModalbench } from '../support/command-line.js';
import { argumentsOf, commandsOn } from '../support/typed-commands.js';

/** A command that goes on until Ctrl-C, once it has printed its result. */
async function holding(args: string[], cwd: string) {
  const { child, output, finished } = startModalbench([...args, '--json'], { cwd });
  onTestFinished(() => void child.kill());
  await vi.waitUntil(() => output.stdout.endsWith('\n') || child.exitCode !== null, 60_000);
  return { document: JSON.parse(output.stdout), stop: () => (child.kill('SIGINT'), finished) };
}

// The bench stays virtual, and an emulator on this machine stands in for the analyser's address.
it('takes the steps of "A first measurement", from init to a report', { timeout: 300_000 }, async () => {
  const [init, ...steps] = commandsOn(readFileSync(join(ROOT, 'docs/first-measurement.md'), 'utf8')).map(argumentsOf);
  const { folder: cwd } = await modalbenchJson(init, { cwd: scratchFolder() });
  const results: Record<string, Awaited<ReturnType<typeof modalbenchJson>>> = {};
  for (const args of steps) {
    if (args.includes('--hold')) {
      expect((await (await holding(args, cwd)).stop()).status).toBe(0);
      continue;
    }
    if (args.includes('--vna')) {
      cpSync(results.simulate.states.high.file, join(cwd, 'front-panel.s2p'));
      const analyser = await holding(['emulate', '--vna', 'pna', '--port', '0', '--dut', 'front-panel.s2p'], cwd);
      args[args.indexOf('--vna') + 1] = analyser.document.resource;
    }
    results[args[0]] = await modalbenchJson(args, { cwd });
  }
  expect([results.doctor.ok, results.cal.passed, results.run.verdict]).toEqual([true, true, 'pass']);
  expect(results.compare.states.remote.rmsError).toBeLessThan(1e-6);
  const report = JSON.parse(readFileSync(join(results.run.run, 'report.json'), 'utf8'));
  expect([report.fit.quality, report.findings.filter(({ severity }) => severity !== 'note')]).toEqual(['good', []]);
});
