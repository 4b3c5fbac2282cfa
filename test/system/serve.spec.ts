import { cpSync, existsSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { parseTouchstone } from '#lib/network';
import { COMMAND_FORMS } from '../../apps/server/src/commands/command-table.js';
import { fixture, modalbench, modalbenchJson, scratchFolder } from '../support/command-line.js';
import { allCommands } from '../support/commands.js';
import { benchWithOperator, startServer, TUNED_DIPOLE, workspaceFiles } from '../support/server.js';

const statusWith = (url: string, headers: Record<string, string>) =>
  new Promise((resolve, reject) =>
    request(url, { headers }, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

it('keeps requests to its own pages, its workspace and its bench', async () => {
  const [{ folder }, outside] = [workspaceFiles(), scratchFolder()];
  writeFileSync(join(outside, 'design.yaml'), TUNED_DIPOLE);
  symlinkSync(outside, join(folder, 'link'), 'junction');
  writeFileSync(join(folder, 'astray.yaml'), `design: ${JSON.stringify(join(outside, 'design.yaml'))}`);
  const { url, send, call } = await startServer(folder);

  const headers = [
    {},
    { Host: 'other.example' },
    { Origin: 'http://other.example' },
    { Origin: 'null' },
    { Origin: url.slice(0, -1) },
  ];
  expect(await Promise.all(headers.map((each) => statusWith(`${url}api/runs`, each)))).toEqual([
    200, 403, 403, 403, 200,
  ]);
  const refused: [string, string, object?][] = [
    ['POST', 'model', { design: join(outside, 'design.yaml') }],
    ['POST', 'model', { design: 'link/design.yaml' }],
    ['POST', 'runs', { plan: 'astray.yaml' }],
    ['POST', 'commands', { command: 'simulate', design: '../design.yaml' }],
    ['PUT', 'plans/new', { design: 'link/design.yaml' }],
    ['GET', 'files/plan.yaml'],
    ['GET', 'files/measurements/..%2Fplan.yaml'],
    ['GET', 'runs/..%2F..%2Fother'],
  ];
  for (const each of refused) expect([each, (await send(...each)).status]).toEqual([each, 403]);
  expect(existsSync(join(folder, 'new.yaml'))).toBe(false);

  for (const [path, body, message] of [
    ['runs', { plan: 'plan.yaml', bench: 'bench.yaml' }, /"bench"/],
    ['commands', { command: 'simulate', design: 'design.yaml', queue: 'redis://127.0.0.1:1' }, /"queue"/],
    ['runs', { plan: 'design.yaml' }, /design\.yaml:\d+:\d+: /],
    ['model/prediction', { design: 'design.yaml', positions: { tuner: 't9' } }, /no position "t9"/],
  ] as const)
    expect(await send('POST', path, body)).toMatchObject({
      status: 400,
      body: { message: expect.stringMatching(message) },
    });
  expect(
    (await send('PUT', 'plans/new', { design: 'design.yaml', limits: [{ reflection: '6 dB' }] })).body.message,
  ).toMatch(/limits: 0: reflection: .* -6 dB/);
  await call('PUT', 'plans/new', { design: 'design.yaml', states: 't2' });
  expect((await call('POST', 'dry-runs', { plan: 'new.yaml' })).states).toEqual(['t2']);

  const upload = (name: string, body: string | Buffer) => fetch(`${url}api/uploads/${name}`, { method: 'PUT', body });
  expect((await upload('design.yaml', '')).status).toBe(400);
  expect((await upload('..%2Fa.s1p', '')).status).toBe(400);
  expect((await upload('large.s1p', Buffer.alloc(50 * 2 ** 20 + 1))).status).toBe(413);
  const { file } = await (await upload('a%20b.s1p', '# GHz S RI R 75\n1 0 0\n')).json();
  expect((await call('GET', `sweeps?file=${encodeURIComponent(file)}`)).s).toEqual([[[[0.2, 0]]]]);
  const exported = await (await upload('b.csv', 'Freq (Hz);re S11;im S11\r\n1e9;0,25;-0,5\r\n2e9;0,5;0\r\n')).json();
  expect((await call('GET', `sweeps?file=${exported.file}`)).s[0]).toEqual([[[0.25, -0.5]]]);
  const half = await (await upload('c.s2p', '! FORWARD ONLY\n# GHz S RI R 50\n1 0.1 0 0.2 0 0 0 0 0\n')).json();
  expect((await call('GET', `sweeps?file=${half.file}`)).warnings).toEqual([expect.stringContaining('fillers')]);

  const { paths } = await call('GET', 'openapi.json');
  expect(paths['/api/runs'].post.requestBody.content['application/json'].schema.required).toEqual(['plan']);
});

it('needs a token beyond loopback, and with one serves nobody else', async () => {
  const folder = scratchFolder();
  expect(await modalbench(['serve', '--host', '0.0.0.0'], { cwd: folder })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Set a token'),
  });
  const token = 'a-token-of-the-test';
  const { url } = await startServer(folder, '--token', token);
  const cookie = (await fetch(`${url}?token=${token}`, { redirect: 'manual' })).headers
    .get('Set-Cookie')!
    .split(';')[0];
  const headers = [
    {},
    { Authorization: 'Bearer wrong' },
    { Authorization: `Bearer ${token}` },
    { Cookie: cookie },
    { Cookie: cookie, Origin: 'http://other.example' },
  ];
  expect(await Promise.all(headers.map((each) => statusWith(`${url}api/runs`, each)))).toEqual([
    401, 401, 200, 200, 403,
  ]);
});

it('runs, simulates and compares as the command line does, and catalogues the runs of both', async () => {
  const { folder, plan, design } = workspaceFiles();
  const { call, until } = await startServer(folder);
  const live = await call('POST', 'bench/live', { plan: 'plan.yaml' });
  await vi.waitUntil(async () => (await call('GET', 'bench')).live, 60_000);
  await call('PATCH', 'bench/positions', { tuner: 't3' });
  const swept = parseTouchstone(await call('GET', 'bench/sweep'), 'sweep.s1p');

  const served = await until((await call('POST', 'runs', { plan: 'plan.yaml', prototype: 'Ä-1' })).id);
  expect([served.status, served.verdict, (await until(live.id)).status]).toEqual(['done', 'pass', 'cancelled']);
  expect(await call('GET', `files/${served.report}`)).toContain('Prototype Ä-1');
  const stored = await call('GET', `runs/${served.run}/states/t3`);
  expect(stored.s.map(([[[re]]]) => re)).toEqual(swept.s.map((matrix) => expect.closeTo(matrix.get(0, 0).re, 1.5)));

  await call('GET', 'runs');
  rmSync(join(folder, 'measurements/catalogue.sqlite'));
  const typed = await modalbenchJson(['run', plan, '--prototype', 'B-2'], { cwd: folder });
  const { runs } = await call('GET', 'runs');
  expect(runs.map(({ prototype }) => prototype)).toEqual(['B-2', 'Ä-1']);
  const worst = Math.max(...Object.values(typed.verdicts).map(([{ worst }]) => worst.level));
  expect(runs.map(({ figures }) => figures)).toMatchObject([[{ band: 'middle', level: worst }], [{ level: worst }]]);
  expect((await call('GET', 'runs?prototype=ä&verdict=pass&emulated=true')).runs).toEqual([runs[1]]);
  expect((await call('GET', 'runs?to=2001-01-01')).total).toBe(0);

  const simulation = await until((await call('POST', 'commands', { command: 'simulate', design: 'design.yaml' })).id);
  const { totalEfficiency } = (await modalbenchJson(['simulate', design, '--out', scratchFolder()])).states.t2;
  expect((await call('GET', `files/${simulation.files[0]}`)).states.t2.totalEfficiency).toEqual(totalEfficiency);
  const predicted = await call('POST', 'model/prediction', {
    design: 'design.yaml',
    positions: { tuner: 't1' },
    parameters: { stray: '5 nH' },
  });
  expect(predicted.totalEfficiency.flat()).toEqual(totalEfficiency.flat().map((value) => expect.closeTo(value, 5)));
  const compared = await until(
    (
      await call('POST', 'commands', {
        command: 'compare',
        design: 'design.yaml',
        measured: [`measurements/${served.run}`],
      })
    ).id,
  );
  expect(compared.report).toMatch(/^results\/.*report\.html$/);
  expect(
    (await until((await call('POST', 'commands', { command: 'modes', design: 'design.yaml', count: 0 })).id)).failure,
  ).toMatch(/whole number/);

  const copies = scratchFolder();
  for (const name of ['kept', 'gone', 'broken']) cpSync(typed.run, join(copies, name), { recursive: true });
  expect((await modalbenchJson(['runs', copies])).total).toBe(3);
  rmSync(join(copies, 'gone'), { recursive: true });
  writeFileSync(join(copies, 'broken/manifest.json'), '{');
  const expected = { runs: [{ ...runs[0], id: 'kept' }], unreadable: [{ id: 'broken' }] };
  expect(await modalbenchJson(['runs', copies])).toMatchObject(expected);
  writeFileSync(join(copies, 'catalogue.sqlite'), 'This is no database. '.repeat(100));
  expect(await modalbenchJson(['runs', copies])).toMatchObject(expected);
});

it('queues runs for the bench, and loses none when it is killed', async () => {
  const { folder } = await benchWithOperator();
  let server = await startServer(folder, '--bench', 'bench.yaml');
  const answer = async (id: string) => {
    const { prompt } = await server.until(id, (job) => job.prompt);
    await server.call('POST', `jobs/${id}/answer`, { prompt: prompt.id });
    return prompt;
  };
  const [first, second] = [
    await server.call('POST', 'runs', { plan: 'plan.yaml', prototype: 'A' }),
    await server.call('POST', 'runs', { plan: 'plan.yaml', prototype: 'B' }),
  ];
  const { id: prompt } = await answer(first.id);
  const { run } = await server.until(first.id, (job) => job.prompt);
  expect((await server.send('POST', `jobs/${first.id}/answer`, { prompt })).status).toBe(409);
  expect((await server.call('GET', `jobs/${second.id}`)).status).toBe('queued');
  await server.stop('SIGKILL');
  const [{ file }] = JSON.parse(
    `[${readFileSync(join(folder, 'measurements', run, 'journal.jsonl'), 'utf8')
      .trim()
      .split('\n')
      .join()}]`,
  ).flatMap((entry) => entry.state ?? []);
  const before = readFileSync(join(folder, 'measurements', run, file));

  server = await startServer(folder, '--bench', 'bench.yaml');
  const jobs = await server.call('GET', 'jobs');
  expect(jobs).toMatchObject([
    { status: 'interrupted', run },
    { status: 'interrupted', title: 'plan.yaml on B' },
  ]);
  const resumed = await server.call('POST', `jobs/${jobs[0].id}/resume`);
  for (const step of ['Connect the prototype A', 't1', 't2', 't3'])
    expect((await answer(resumed.id)).text).toContain(step);
  expect(await server.until(resumed.id)).toMatchObject({ status: 'done', run });
  expect((await server.call('GET', 'runs')).runs).toMatchObject([
    { prototype: 'A', status: 'complete', measuredStates: 4 },
  ]);
  expect(readFileSync(join(folder, 'measurements', run, file))).toEqual(before);

  expect((await server.stop()).status).toBe(0);
  expect(JSON.parse(readFileSync(join(folder, 'measurements/queue.json'), 'utf8')).orders).toEqual([
    { kind: 'run', plan: 'plan.yaml', prototype: 'B' },
  ]);
});

it('asks for the prototype when a run has waited behind a calibration, and not otherwise', async () => {
  const { call, until } = await startServer((await benchWithOperator()).folder, '--bench', 'bench.yaml');
  const firstStepOf = async ({ id }: { id: string }) => {
    const { prompt } = await until(id, (job) => job.prompt);
    await call('POST', `jobs/${id}/cancel`);
    return prompt.text;
  };
  expect(await firstStepOf(await call('POST', 'runs', { plan: 'plan.yaml' }))).toContain('t0');
  const calibration = await call('POST', 'bench/calibrations', { plan: 'plan.yaml', kit: 'ideal' });
  const run = await call('POST', 'runs', { plan: 'plan.yaml', prototype: 'A' });
  await firstStepOf(calibration);
  expect(await firstStepOf(run)).toBe('Connect the prototype A, with no cap over it.');
});

it('corrects a run again, with a port extension and a fixture', async () => {
  const folder = scratchFolder();
  cpSync(fixture('stored/run'), join(folder, 'measurements/first'), { recursive: true });
  // 10 ps of line. With 15 ps more, a reflection turns by 18° at 1 GHz.
  const line = [1, 1.1, 1.2].map((f) => `${f} 0 0 1 ${-3.6 * f} 1 ${-3.6 * f} 0 0`);
  writeFileSync(join(folder, 'line.s2p'), `# GHz S MA R 50\n${line.join('\n')}\n`);
  const { call, send, until } = await startServer(folder);
  const phaseAt1GHz = async (run: string) => {
    const [[[[re, im]]]] = (await call('GET', `runs/${run}/states/t0`)).s;
    return (Math.atan2(im, re) * 180) / Math.PI;
  };
  const run = 'measurements/first';
  const apply = { command: 'cal apply', run, calibration: `${run}/calibration/calibration.json`, extend: '1=15ps' };
  const job = await until((await call('POST', 'commands', { ...apply, fixture: ['1=line.s2p'] })).id);
  expect(job.failure).toBeUndefined();
  expect(((await phaseAt1GHz(job.run)) - (await phaseAt1GHz('first')) + 360) % 360).toBeCloseTo(18, 2);
  expect((await send('POST', 'commands', { ...apply, fixture: '1=../line.s2p' })).status).toBe(403);
});

it('offers the options that its commands have', () => {
  const commands = allCommands();
  const notOffered = ['out', 'json', 'queue', 'threads'];
  for (const [name, { options, plans = [], portFiles = [], makesRun }] of Object.entries(COMMAND_FORMS)) {
    const flags = commands.get(name)!.options.map(({ long }) => long!.slice(2));
    const forFiles = makesRun ? ['ports', 'reverse', 'force'] : [];
    expect([...options, ...plans, ...portFiles, ...forFiles].sort()).toEqual(
      flags.filter((flag) => !notOffered.includes(flag)).sort(),
    );
  }
});
