// Names as awkward as the files allow, through every command that writes, read back by other people's parsers.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { bandTableHeader } from '#lib/report';
import { launchChromium } from '../support/browser.js';
import { modalbench } from '../support/command-line.js';
import { startServer } from '../support/server.js';

const AWKWARD = `<script>x</script>"'&]]>*/\\??/é天`;
/** What neither XML nor a terminal can take. */
const UNPRINTABLE = '\x1b[31m\x07\uffff\u202e';
const [DESIGN, CONTROL, PORT, BAND, GAP, PART, PROTOTYPE] = ['=1+1', '@c', '+p', '-b', '=g', '=L', '=s'].map(
  (lead) => lead + AWKWARD,
);
const POSITIONS = [`=low${AWKWARD}`, `=high${AWKWARD}${UNPRINTABLE}`];
/** A state names a file, and a parameter follows a $. */
const [STATES, PARAMETER] = [["=1+1 é天 '&]] #50%", 'constructor'], 'toString'];

const YAML = {
  'design.yaml': {
    name: DESIGN + UNPRINTABLE,
    units: 'mm',
    frequencies: { start: '0.9 GHz', stop: '1.3 GHz', points: 21 },
    mesh: { maxEdge: 15, grading: false },
    conductors: [{ polygon: JSON.parse('[[-60, -1, 0], [60, -1, 0], [60, 1, 0], [-60, 1, 0]]') }],
    gaps: { [GAP]: { from: [0, -1, 0], to: [0, 1, 0], direction: [1, 0, 0] } },
    controls: { [CONTROL]: POSITIONS },
    states: Object.fromEntries(STATES.map((state, at) => [state, { [CONTROL]: POSITIONS[at] }])),
    parameters: {
      [PARAMETER]: { value: '1 nH', fit: ['0 nH', '8 nH'] },
      tuned: { by: CONTROL, values: { [POSITIONS[0]]: '2 nH', [POSITIONS[1]]: '9 nH' } },
    },
    circuit: { [PART]: { type: 'inductor', nodes: ['p', GAP], value: ['$tuned', `$${PARAMETER}`], q: 20 } },
    ports: { [PORT]: 'p' },
  },
  'plan.yaml': {
    name: DESIGN,
    design: 'design.yaml',
    bands: { [BAND]: { start: '1.08 GHz', stop: '1.12 GHz' } },
    limits: [{ reflection: '-1 dB' }],
  },
};

const READ_BACK = `
import csv, json, sys, xml.etree.ElementTree as tree
def texts(file):
    if file.endswith('.xml'): return [text for node in tree.parse(file).iter() for text in node.attrib.values()]
    rows = list(csv.reader(open(file, encoding='utf-8-sig', newline=''), strict=True))
    assert len({len(row) for row in rows}) == 1, file
    return sorted({cell for row in rows for cell in row})
print(json.dumps([texts(file) for file in sys.argv[1:]]))`;

const scratch = mkdtempSync(join(tmpdir(), 'modalbench-'));
const folder = join(scratch, 'mesures d’été #1 50% 天');
const written = (ending: string) =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(ending))
    .map((path) => join(folder, path));
const readBack = (files: string[]): string[][] =>
  JSON.parse(execFileSync('python3', ['-c', READ_BACK, ...files], { encoding: 'utf8' }));
const printed = new Map<string, string>();
let browser: Browser;

beforeAll(async () => {
  mkdirSync(folder);
  for (const [name, content] of Object.entries(YAML)) writeFileSync(join(folder, name), stringify(content));
  const command = async (...words: string[]) => {
    const { status, stdout, stderr } = await modalbench(words, { cwd: folder });
    expect(status, stderr).toBe(0);
    printed.set(words[0], stdout + stderr);
    return stdout;
  };
  const [, run] = /^Run: (.*)$/m.exec(await command('run', 'plan.yaml', '--prototype', PROTOTYPE))!;
  await command('compare', 'design.yaml', run, '--fit', '--out', 'compared');
  await command('modes', 'compared/fitted.yaml', '--count', '2', '--out', 'modes');
  await command('tune', 'plan.yaml', '--out', 'tuned');
  await command('match', 'design.yaml', '--plan', 'plan.yaml', '--topology', 'single');
  await command('study', 'design.yaml', '--vary', `${PARAMETER}=1nH,2nH`, '--out', 'study');
  await command('mimo', run, '--out', 'mimo.csv');
  browser = await launchChromium();
}, 300_000);

afterAll(async () => {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
});

async function expectText(page: Page, names: string[]) {
  for (const name of names) await page.getByText(name).filter({ visible: true }).first().waitFor();
  expect(await page.locator('body script:not([src]), head script:not([src])').count()).toBe(0);
}

it('prints them, and no escape code', () => {
  for (const [command, text] of printed) {
    expect(text, command).toContain(AWKWARD);
    expect(text, command).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
});

it('gives files names that Windows takes', () => {
  expect(written('').filter((file) => /^-|[<>:"\\|?*\p{Cc}]|[. ]$/u.test(basename(file)))).toEqual([]);
  expect(written(`${STATES[0]}.s1p`).length).toBeGreaterThan(2);
});

it('writes XML that parses, and CSV without formulas', () => {
  const [suites] = readBack([join(folder, 'compared/junit.xml')]);
  expect(suites).toContain(`state ${STATES[0]}`);
  expect(suites).toContain(`${BAND}: reflection ≤ -1 dB at ${PORT}`);
  const cells = readBack(written('.csv')).flat();
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
  expect(cells).toEqual(expect.arrayContaining([STATES[0], PORT, BAND, GAP].map((name) => `'${name}`)));
});

it('writes a header that C reads back, and that no other passes for', () => {
  const [header] = written('-emulated.h');
  const table = 'modalbench__1_1_script_x_script_31m_';
  const print = `printf("%s|%s", ${table}_bands[0].band, ${table}_controls[0]);`;
  const compile = (headers: string[]) => {
    const flags = ['-std=c99', '-Wall', '-Werror', '-pedantic', ...headers.flatMap((each) => ['-include', each])];
    return spawnSync('gcc', [...flags, '-x', 'c', '-', '-o', join(scratch, 'main')], {
      input: `#include <stdio.h>\nint main(void) { ${print} return 0; }\n`,
      encoding: 'utf8',
    }).stderr;
  };
  expect(compile([header, header])).toBe('');
  expect(execFileSync(join(scratch, 'main'), { encoding: 'utf8' })).toBe(`${BAND}|${CONTROL}`);

  const design = { name: DESIGN.replace('天', '地') + UNPRINTABLE, ports: [], controls: [] };
  const twin = bandTableHeader({ design, boards: [], bands: [], emulated: true, measuredAt: '' });
  writeFileSync(join(scratch, 'twin.h'), twin);
  expect(compile([header, join(scratch, 'twin.h')])).toContain('conflicting types');
});

it('shows them as text in the reports', async () => {
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(folder, 'compared/report.html')).href);
  await expectText(page, [DESIGN, CONTROL, POSITIONS[0], PORT, BAND, PART, GAP, PROTOTYPE, PARAMETER, ...STATES]);
  await page.goto(pathToFileURL(join(folder, 'modes/modes.html')).href);
  await expectText(page, [DESIGN, PORT, GAP]);
});

it('shows them as text in the page, whose switches and links work', async () => {
  const page = await browser.newPage();
  page.setDefaultTimeout(60_000);
  await page.goto((await startServer(folder)).url);
  await page.getByRole('button', { name: 'Connect' }).click();
  await expectText(page, [CONTROL, POSITIONS[0], PORT, BAND, STATES[0]]);
  await page.getByRole('radio').first().press('ArrowRight');
  await page.getByRole('heading', { name: `State ${STATES[1]}` }).waitFor();
  await page.getByRole('button', { name: 'Disconnect' }).click();

  await page.getByRole('link', { name: 'Model' }).click();
  await expectText(page, [DESIGN, PARAMETER, `Conductance at ${GAP}`]);

  await page.getByRole('link', { name: 'History' }).click();
  await page.getByRole('checkbox').check();
  await page.getByRole('img', { name: '|S11| against 50 Ω' }).waitFor();
  await page.getByText('Touchstone', { exact: true }).click();
  await expectText(page, [PROTOTYPE, DESIGN, BAND]);
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: STATES[0] }).click();
  expect([(await download).suggestedFilename(), await (await download).failure()]).toEqual([`${STATES[0]}.s1p`, null]);
});
