import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { loadMatchProblem, type MatchRequest, type Site } from '#lib/comparison';
import { readTouchstone } from '#lib/network';
import { magnitude } from '#lib/numerics';
import { modalbench, modalbenchJson, scratchFile, scratchFolder } from '../support/command-line.js';
import { writeDesign } from '../support/designs.js';

/** Two unlike dipoles, close enough to couple, behind a tuner and a cable each. */
const PAIR = `units: mm
frequencies: { start: 0.8 GHz, stop: 1.3 GHz, points: 51 }
mesh: { maxEdge: 10, grading: false }
metal: { conductivity: 0.1 MS/m }
conductors:
  - polygon: [[-50, -1, 0], [50, -1, 0], [50, 1, 0], [-50, 1, 0]]
  - polygon: [[-48, 59, 0], [48, 59, 0], [48, 61, 0], [-48, 61, 0]]
gaps:
  g1: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] }
  g2: { from: [0, 59, 0], to: [0, 61, 0], direction: [1, 0, 0] }
parameters:
  tuned: { by: tuner, values: { t0: 2 nH, t1: 25 nH } }
controls: { tuner: [t0, t1] }
circuit:
  cable1: { type: line, nodes: [p1, a1], delay: 100 ps, loss: 0.2 dB }
  cable2: { type: line, nodes: [p2, a2], delay: 120 ps, loss: 0.2 dB }
  Cold1: { type: capacitor, nodes: [a1, gnd], value: 1 pF }
  Cold2: { type: capacitor, nodes: [a2, gnd], value: 1 pF }
  Lold1: { type: inductor, nodes: [b1, a1], value: 1 nH }
  Lold2: { type: inductor, nodes: [a2, b2], value: 1 nH }
  T1: { type: inductor, nodes: [b1, g1], value: $tuned, q: 30 }
  T2: { type: inductor, nodes: [b2, g2], value: $tuned, q: 30 }
ports: { P1: p1, P2: { node: p2, impedance: 75 } }
`;
const BANDS = ['--band', '900MHz:950MHz', '--band', '1.1GHz:1.15GHz'];
const PLAN = `design: design.yaml
bands: { low: { start: 900 MHz, stop: 950 MHz }, high: { start: 1.1 GHz, stop: 1.15 GHz } }
limits:
  - { bands: low, states: t1, ports: P1, reflection: -1 dB }
  - { bands: high, reflection: -0.1 dB, coupling: -3 dB }
`;

/** Does as the printed comments say. */
function paste(text: string, sites: Site[], lines: string[]): string {
  const design = parse(text);
  for (const { replaces, moves } of sites) {
    const move = (node: string) => (node === moves?.from ? moves.to : node);
    for (const name of replaces) Reflect.deleteProperty(design.circuit, name);
    for (const name of moves?.components ?? []) design.circuit[name].nodes = design.circuit[name].nodes.map(move);
    for (const name of moves?.ports ?? []) {
      const port = design.ports[name];
      design.ports[name] = typeof port === 'string' ? move(port) : { ...port, node: move(port.node) };
    }
  }
  return stringify({ ...design, circuit: { ...design.circuit, ...parse(lines.join('\n')) } });
}

describe('match', () => {
  it.each([
    ['P1,P2', 'T', ['p1', 'p2']],
    ['g1,g2', 'Pi', ['g1', 'g2']],
    ['b1,b2', 'L', ['b1', 'b2']],
    ['Cold1+Lold1,Lold2+Cold2', 'T', ['b1', 'b2']],
    ['g2', 'single', ['g2']],
  ])('at %s promises what simulate gives with the pasted %s network', async (at, topology, loads) => {
    const options = ['--at', at, '--topology', topology, '--series', 'E6'];
    const { sites, networks, figure } = await modalbenchJson(['match', writeDesign(PAIR), ...BANDS, ...options]);
    expect([figure, sites.map(({ load }: Site) => load)]).toEqual(['totalEfficiency', loads]);
    const pasted = writeDesign(paste(PAIR, sites, networks[0].circuit));
    const { states } = await modalbenchJson(['simulate', pasted, '--out', scratchFolder()]);
    for (const [band, first] of [10, 30].entries()) {
      const promised = networks[0].bands[band];
      const lowestIn = (state: string) => Math.min(...states[state].totalEfficiency.slice(first, first + 6).flat());
      expect(promised.worstEfficiency).toBeCloseTo(Math.max(lowestIn('t0'), lowestIn('t1')), 4);
      const s = (await readTouchstone(states[promised.state].file)).s.slice(first, first + 6);
      const highest = Math.max(...s.flatMap((matrix) => [0, 1].map((port) => magnitude(matrix.get(port, port)))));
      expect(promised.reflection).toBeCloseTo(20 * Math.log10(highest), 2);
    }
  });

  it("gives only a bound from S-parameters, above the model's figure for the same network", async () => {
    const [design, out] = [writeDesign(PAIR), scratchFolder()];
    await modalbenchJson(['simulate', design, '--out', out]);
    const options = [...BANDS, '--topology', 'single', '--count', '100'];
    const [model, data] = await Promise.all([design, out].map((path) => modalbenchJson(['match', path, ...options])));
    expect([data.figure, data.source]).toEqual(['totalEfficiencyBound', 'simulated']);
    const same = data.networks.find(({ parts }) => JSON.stringify(parts) === JSON.stringify(model.networks[0].parts));
    expect(same.reflection).toBeCloseTo(model.networks[0].reflection, 2);
    expect(same.efficiency).toBeGreaterThan(model.networks[0].efficiency + 0.02);

    const { stdout, status } = await modalbench(['match', out, ...BANDS, '--topology', 'L', '--reflection', '-40dB']);
    expect(status).toBe(1);
    expect(stdout).toMatch(/upper bound on total efficiency[^]*none[^]*No network was found that meets the limits/);
    expect(stdout).not.toContain('Efficiency');
  });

  it('takes bands, states, ports and limits from a plan, or from a run', async () => {
    const design = writeDesign(PAIR, { 'plan.yaml': PLAN });
    const plan = join(dirname(design), 'plan.yaml');
    const { run } = await modalbenchJson(['run', plan, '--out', scratchFolder()]);
    for (const [request, source] of [
      [{ paths: [design], plan }, 'simulated'],
      [{ paths: [run] }, 'emulated'],
    ] as const) {
      const { subject, demands } = await loadMatchProblem(request, { warn: () => undefined });
      expect(subject.source).toBe(source);
      expect(demands).toMatchObject([
        { band: { name: 'low' }, states: ['t1'], ports: [0], reflection: -1, coupling: undefined },
        { band: { name: 'high' }, states: ['t0'], ports: [0, 1], reflection: -0.1, coupling: -3 },
        { band: { name: 'high' }, states: ['t1'], ports: [0, 1], reflection: -0.1, coupling: -3 },
      ]);
    }
  });

  it('warns of data that is not passive', async () => {
    const file = scratchFile('gain.s1p', '# GHz S MA R 50\n0.9 1.05 10\n1.1 1.05 5\n');
    const warnings: string[] = [];
    await loadMatchProblem({ paths: [file], bands: ['1GHz'] }, { warn: (warning) => warnings.push(warning) });
    expect(warnings).toEqual([expect.stringContaining('not passive')]);
  });

  it.each<[Partial<MatchRequest>, string]>([
    [{ bands: [] }, 'Name a band'],
    [{ bands: ['LTE 7'] }, 'do not cover the band LTE 7'],
    [{ bands: ['900-950MHz'] }, 'is not a band'],
    [{ bands: ['950MHz:900MHz'] }, 'must rise'],
    [{ at: ['Lold3'] }, 'no port, gap, node or component "Lold3"'],
    [{ at: ['a1'] }, 'joins cable1, Cold1, Lold1'],
    [{ at: ['Cold1'] }, 'meets the rest of the circuit at a1'],
    [{ at: ['P1', 'p1'] }, 'the same place'],
    [{ states: ['t2'] }, 'no state "t2"'],
    [{ ports: ['P3'] }, 'no port "P3"'],
  ])('refuses %j', async (request, cause) => {
    const whole = { paths: [writeDesign(PAIR)], bands: ['1GHz'], ...request };
    await expect(loadMatchProblem(whole, { warn: () => undefined })).rejects.toThrow(cause);
  });
});
