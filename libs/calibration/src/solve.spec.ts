import { describe, expect, it } from 'vitest';
import { createNetwork, largestDifference } from '#lib/network';
import { add, complex, ComplexMatrix, linearGrid, polar } from '#lib/numerics';
import {
  applyCalibration,
  checkCalibration,
  dataDefinition,
  embed,
  formatCalibration,
  idealDefinition,
  joinTurnedSweeps,
  modelDefinition,
  parseCalibration,
  selectPorts,
  solveCalibration,
  termsOfErrorBoxes,
} from './index.js';

const GRID = linearGrid(1e9, 7e9, 121);
const quiet = () => {};
const wave = (size, delay, frequency, start = 0) => polar(size, start - 2 * Math.PI * frequency * delay);
const network = (size, entry, grid = GRID) =>
  createNetwork(
    grid,
    grid.map((frequency) => ComplexMatrix.from(size, size, (row, column) => entry(row, column, frequency))),
  );
/** Mismatched, asymmetric and non-reciprocal. */
const device = (size, grid = GRID) =>
  network(size, (row, column, f) => wave(row > column ? 1.5 : 0.3, 4e-11 * (1 + row + 2 * column), f, row), grid);
const line = (delay, size = 1) => network(2, (row, column, f) => wave(row === column ? 0 : size, delay, f));
const switchTerm = (port, grid = GRID) => grid.map((f) => wave(0.1 + 0.02 * port, 1e-10, f, port));
const distance = (a, b) => Math.max(...a.s.map((s, point) => largestDifference(s, b.s[point])));

function measure(ports, truth, cable = 3e-10) {
  const grid = truth.frequencies;
  const box = (port) => (row, column, f) =>
    row === column ? wave(0.1 + 0.05 * row, 5e-11 * port, f, row) : wave(0.7 + 0.1 * row, cable, f, port * row);
  const boxes = ports.map((port) => network(2, box(port), grid).s);
  const switchTerms = ports.map((port) => switchTerm(port, grid));
  return embed(termsOfErrorBoxes(grid, boxes, switchTerms), truth);
}

const reflection = (port, definition, truth = definition, cable = undefined) => ({
  ...{ kind: 'reflection', name: truth.name, ports: [port], definition },
  raw: measure([port], createNetwork(GRID, truth.at(GRID, 50)), cable),
});
const [SHORT, OPEN, LOAD] = ['short', 'open', 'load'].map(idealDefinition);
const OFFSET = modelDefinition('offset', { kind: 'short', delay: 1e-11 });
const sol = (...ports) => ports.flatMap((port) => [SHORT, OPEN, LOAD].map((known) => reflection(port, known)));
const between = (kind, ports, truth, rest = {}) => ({ kind, name: kind, ports, raw: measure(ports, truth), ...rest });
const flush = (...ports) => between('thru', ports, line(0));
const ADAPTER = network(2, (row, column, f) => (row === column ? wave(0.1, 2e-11, f, row) : wave(0.8, 4e-10, f)));
const switchTerms = (...ports) =>
  ports.map((port) => ({
    ...{ kind: 'switch-term', name: 'switch', ports: [port] },
    raw: network(1, (row, column, f) => switchTerm(port, [f])[0]),
  }));
const reflects = (truth = OFFSET) =>
  [1, 2].map((port) => ({ ...reflection(port, truth), kind: 'reflect', estimate: SHORT }));
const trl = (...lines) => [flush(1, 2), ...lines, ...reflects(), ...switchTerms(1, 2)];
const solve = (method, standards, provenance = {}) =>
  solveCalibration({ method, standards, reference: 50 }, provenance);

describe('a device comes back as it was', () => {
  it.each([
    ['sol', [2], sol(2)],
    ['sol', [1], [...sol(1), reflection(1, OFFSET)]],
    ['solt', [1, 2], [...sol(1, 2), between('thru', [2, 1], ADAPTER, { definition: dataDefinition('a', ADAPTER) })]],
    ['solt', [1, 2, 3], [...sol(1, 2, 3), flush(1, 2), flush(1, 3), flush(2, 3)]],
    ['solt', [1, 2, 3, 4], [...sol(1, 2, 3, 4), flush(1, 4), flush(4, 3), flush(2, 3)]],
    ['solt', [3, 1], [...sol(1, 2, 3), flush(1, 2), flush(2, 3)]],
    ['one-path', [1, 2], [...sol(1), flush(1, 2)]],
    ['unknown-thru', [1, 2], [...sol(1, 2), between('thru', [1, 2], ADAPTER), ...switchTerms(1, 2)]],
    ['trl', [1, 2], trl(between('line', [1, 2], line(6e-11, 0.97)))],
    ['trl', [1, 2], trl(between('line', [1, 2], line(1.7e-10)), between('line', [1, 2], line(3e-11)))],
  ])('by %s on ports %j', (method, ports, standards) => {
    const truth = device(ports.length);
    let raw = measure(ports, truth);
    if (method === 'one-path') raw = joinTurnedSweeps(raw, measure(ports, selectPorts(truth, [1, 0])));
    for (const order of [standards, standards.toReversed()]) {
      const stored = parseCalibration(formatCalibration(solve(method, order)), 'bench.json');
      expect(distance(applyCalibration(stored, raw, ports, expect.unreachable), truth)).toBeLessThan(1e-11);
    }
  });

  it('by trl with a reflect that turns past 90° from its estimate, and a warning', () => {
    const far = reflects(modelDefinition('far', { kind: 'short', delay: 3e-11 }));
    const calibration = solve('trl', [flush(1, 2), between('line', [1, 2], line(6e-11)), ...far, ...switchTerms(1, 2)]);
    expect(calibration.warnings).toEqual([expect.stringContaining('far from its estimate at 3.25 GHz to 7 GHz')]);
    expect(distance(applyCalibration(calibration, measure([1, 2], device(2)), [1, 2], quiet), device(2))).toBeLessThan(
      1e-11,
    );
  });

  it('through leakage, given an isolation standard', () => {
    const leak = (raw) =>
      network(2, (row, column, f) =>
        add(raw.s[GRID.indexOf(f)].get(row, column), complex(row === column ? 0 : 0.01 * (1 + row))),
      );
    const pairs = [flush(1, 2), between('isolation', [1, 2], line(0, 0))];
    const calibration = solve('solt', [...sol(1, 2), ...pairs.map((pair) => ({ ...pair, raw: leak(pair.raw) }))]);
    const corrected = applyCalibration(calibration, leak(measure([1, 2], device(2))), [1, 2], quiet);
    expect(distance(corrected, device(2))).toBeLessThan(1e-12);
  });

  it('from a forward sweep alone if it sends nothing back, and the rest is marked as not measured', () => {
    const forward = (whole) =>
      network(2, (row, column, f) => (column === 0 ? whole.s[GRID.indexOf(f)].get(row, 0) : complex(0)));
    const truth = forward(device(2));
    const calibration = solve('one-path', [...sol(1), flush(1, 2)]);
    const corrected = applyCalibration(calibration, forward(measure([1, 2], truth)), [1, 2], quiet);
    expect(distance(corrected, truth)).toBeLessThan(1e-12);
    expect(corrected.comments.at(-1)).toMatch(/^FORWARD ONLY: S12 and S22 were not measured/);
  });
});

describe('bad standards', () => {
  const mistaken = (...pairs) => pairs.map(([definition, truth]) => reflection(1, definition, truth));
  const swapped = [between('thru', [1, 2], line(6e-11)), between('line', [1, 2], line(0))];
  it.each([
    ['needs three known', 'sol', sol(1).slice(1)],
    ['33 known reflections', 'sol', Array(11).fill(sol(1)).flat()],
    ['read the same', 'sol', mistaken([SHORT], [OPEN, SHORT], [LOAD])],
    ['defined as the same', 'sol', mistaken([SHORT], [SHORT, OPEN], [LOAD])],
    ['swapped', 'sol', mistaken([SHORT], [OPEN, LOAD], [LOAD, OPEN])],
    ['No thru joins port 3', 'solt', [...sol(1, 2, 3), flush(1, 2)]],
    ['transmits next to nothing', 'solt', [...sol(1, 2), between('thru', [1, 2], line(0, 1e-4))]],
    ['read the same', 'trl', trl(between('line', [1, 2], line(0)))],
    ['line and the thru swapped', 'trl', [...swapped, ...reflects(), ...switchTerms(1, 2)]],
    ['reflects less', 'trl', [flush(1, 2), between('line', [1, 2], line(6e-11)), ...reflects(LOAD)]],
  ])('are refused: %s (%s)', (message, method, standards) => {
    expect(() => solve(method, standards)).toThrow(message);
  });

  const longThru = between('thru', [1, 2], line(7e-9));
  it.each([
    ['ill-conditioned', 'sol', mistaken([SHORT], [OFFSET], [OPEN])],
    ['disagree', 'sol', [...sol(1), reflection(1, OFFSET, OPEN)]],
    ['swapped', 'solt', [...mistaken([SHORT, OPEN], [OPEN, SHORT], [LOAD]), ...sol(2), flush(1, 2)]],
    ['ambiguous', 'unknown-thru', [...sol(1, 2), longThru, ...switchTerms(1, 2)]],
    ['180° at 4.05 GHz to 5.05 GHz', 'trl', trl(between('line', [1, 2], line(1.1e-10)))],
  ])('are warned of: %s (%s)', (message, method, standards) => {
    expect(solve(method, standards).warnings.join('\n')).toContain(message);
  });
});

describe('before a sweep', () => {
  const analyser = { manufacturer: 'Maker', model: 'A1', serialNumber: '7' };
  const calibration = solve('sol', sol(1), { analyser, createdAt: '2025-01-01T00:00:00Z' });
  const age = { now: new Date('2025-01-01T02:00:00Z'), limit: 7200 };
  const use = { ports: [1], frequencies: GRID.slice(3, 9), analyser, age, emulated: false };
  const midway = linearGrid(1.025e9, 6.975e9, 120);

  it('nothing speaks against a part of the same grid', () => expect(checkCalibration(calibration, use)).toEqual([]));

  it.each([
    ['stale', { age: { ...age, limit: 3600 } }],
    ['instrument', { analyser: { ...analyser, serialNumber: '8' } }],
    ['instrument', { emulated: true }],
    ['ports', { ports: [2] }],
    ['range', { frequencies: [2e9, 7.01e9] }],
  ])('a calibration is refused: %s', (cause, change) => {
    expect(checkCalibration(calibration, { ...use, ...change })).toMatchObject([{ cause, severity: 'error' }]);
  });

  it('interpolation is announced with the error that it makes', () => {
    const warnings = [];
    const truth = network(1, () => complex(-1), midway);
    const corrected = applyCalibration(calibration, measure([1], truth), [1], (text) => warnings.push(text));
    const announced = Number(/an error of about (\S+)/.exec(warnings[0])[1]);
    expect(distance(corrected, truth) / announced).toBeGreaterThan(0.5);
    expect(distance(corrected, truth) / announced).toBeLessThan(1.5);
  });

  it.each([4e-9, 9e-9])('interpolation is refused behind a cable of %s s', (cable) => {
    const standards = [SHORT, OPEN, LOAD].map((known) => reflection(1, known, known, cable));
    const objections = checkCalibration(solve('sol', standards), { ports: [1], frequencies: midway });
    expect(objections).toMatchObject([{ cause: 'interpolation', severity: 'error' }]);
  });

  it('a cut or newer file is refused', () => {
    const text = formatCalibration(calibration);
    expect(() => parseCalibration(text.slice(0, -200), 'c.json')).toThrow('damaged');
    expect(() => parseCalibration(text.replace('"version": 1', '"version": 2'), 'c.json')).toThrow('has version 2');
    const huge = { ...JSON.parse(text), ports: Array.from({ length: 200 }, (_, at) => at + 1) };
    expect(() => parseCalibration(JSON.stringify(huge), 'c.json')).toThrow('200² ports × 121 points');
  });
});
