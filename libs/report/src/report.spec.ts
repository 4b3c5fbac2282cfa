import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/command-line.js';
import { madeUpComparison } from '../../../test/support/comparisons.js';
import { writeReport } from './report-files.js';
import { renderReport } from './report.js';

const wordsOf = (html: string) => html.replace(/<style>[^]*<\/style>|<[^>]*>/g, ' ').replace(/\s+/g, ' ');

describe('the report', () => {
  it('opens with the verdict of each state, then the shifts, then the charts', () => {
    expect(wordsOf(renderReport(madeUpComparison()))).toMatch(
      /Verdict: ✗ Fail .* x0 ✓ Pass .* x1 ✗ Fail \|S\d\d\| −9\.\d\d &#62; −12 dB .* −20.0 MHz \(−2.2 %\) .* State x0 .* reflection/,
    );
  });

  it('shows the states that an incomplete run did not reach', () => {
    const comparison = madeUpComparison();
    const criteria = { ...comparison.criteria!, complete: false };
    const words = wordsOf(
      renderReport({ ...comparison, criteria, verdict: 'unjudged', states: comparison.states.slice(0, 1) }),
    );
    expect(words).toMatch(/Verdict: Not judged .* cannot pass.* x1 The run did not reach this state/);
  });

  it('never calls emulated data measured', () => {
    const words = wordsOf(renderReport(madeUpComparison({ emulated: true })));
    expect(words).toContain('Emulated data.');
    expect(words).not.toMatch(/measured/i);
  });

  it('draws no bound and no ECC from data that is not passive', () => {
    const gaps = /No value at 101 of 101 points: the data is not passive/g;
    expect(renderReport(madeUpComparison()).match(gaps)).toBeNull();
    expect(renderReport(madeUpComparison({ gain: 15 })).match(gaps)).toHaveLength(6);
  });

  it("leaves no earlier measurement's efficiency beside it", async () => {
    const folder = scratchFolder();
    for (const name of ['wheeler-cap.csv', 'fitted.yaml']) writeFileSync(join(folder, name), 'earlier');
    await writeReport(madeUpComparison(), folder);
    expect(readdirSync(folder).filter((name) => /wheeler|fitted/.test(name))).toEqual(['fitted.yaml']);
  });

  it.each([
    [{ ports: 1 }, 6],
    [{ points: 1 }, 16],
    [{ ports: 4, states: 1 }, 24],
    [{ ports: 8, states: 1 }, 36],
    [{ points: 50_001, states: 1 }, 8],
    [{ states: 500 }, 256],
  ])('stays whole and small for %o', (shape, charts) => {
    const html = renderReport(madeUpComparison(shape));
    expect(html.match(/<figure>/g)).toHaveLength(charts);
    expect(html).not.toMatch(/NaN|Infinity|undefined|null/);
    expect(html.length).toBeLessThan(charts * 15_000);
  });
});
