import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { benchFiles, DESIGN } from '../support/bench-files.js';
import { modalbench, modalbenchJson, scratchFolder } from '../support/command-line.js';

it('switches to a state whose name holds an equals sign', async () => {
  const { design, bench } = benchFiles({ design: `${DESIGN}\nstates: { L=6nH: { tuner: t2 } }\n` });
  expect(await modalbenchJson(['switch', 'L=6nH', '--design', design, '--bench', bench])).toMatchObject({
    state: 'L=6nH',
    outputs: [{ control: 'tuner', position: 't2' }],
  });
});

it('never writes the figures of mimo over a sweep that it read', async () => {
  const [cwd, sweep] = [scratchFolder(), '# GHz S RI R 50\n1 0.1 0\n2 0.2 0\n'];
  writeFileSync(join(cwd, 'a.s1p'), sweep);
  expect((await modalbench(['mimo', '.', '--out', 'a.s1p'], { cwd })).stderr).toContain('is an input');
  expect(readFileSync(join(cwd, 'a.s1p'), 'utf8')).toBe(sweep);
});

it("names the package's own examples in its help, from any folder", async () => {
  const { stdout } = await modalbench(['modes', '--help'], { cwd: scratchFolder() });
  expect(existsSync(/modalbench modes "(.*?)"/.exec(stdout)![1])).toBe(true);
});
