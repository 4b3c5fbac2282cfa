// The services without a listener, so that a test can move their clock.
import { writeFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { NestFactory } from '@nestjs/core';
import { expect, it, onTestFinished, vi } from 'vitest';
import { LiveService } from '../../apps/server/src/bench/live.service.js';
import { HttpModule } from '../../apps/server/src/http/http.module.js';
import { EventsService } from '../../apps/server/src/jobs/events.service.js';
import { JobsService } from '../../apps/server/src/jobs/jobs.service.js';
import { ModelService } from '../../apps/server/src/model/model.service.js';
import { TUNED_DIPOLE, workspaceFiles } from '../support/server.js';

async function servicesOf(workspace: string) {
  const settings = { workspace, bench: { name: 'virtual bench', virtual: true } };
  const services = await NestFactory.createApplicationContext(HttpModule.with(settings), { logger: false });
  onTestFinished(() => services.close());
  return services;
}

it('keeps a live trace while a page is open, and ends it a minute after the last has closed', async () => {
  const services = await servicesOf(workspaceFiles().folder);
  const [live, jobs, page] = [services.get(LiveService), services.get(JobsService), new PassThrough()];
  const { id } = await live.start('plan.yaml');
  await vi.waitUntil(() => live.view, 60_000);
  await live.nextSweep();
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  const statusAfter = async (seconds: number) => {
    vi.setSystemTime(Date.now() + 1000 * seconds);
    // The server looks once a second.
    await sleep(1200);
    return jobs.get(id).status;
  };

  let heard = '';
  services.get(EventsService).attach(page.on('data', (message) => (heard += message)));
  expect(await statusAfter(600)).toBe('running');
  heard = '';
  for (let sweep = 0; sweep < 3; sweep++) await live.nextSweep();
  expect([heard.includes('event: trace'), heard.includes('event: jobs')]).toEqual([true, false]);

  page.destroy();
  expect(await statusAfter(59)).toBe('running');
  await statusAfter(2);
  await vi.waitUntil(() => jobs.get(id).status === 'done', 60_000);
  expect([live.view, jobs.get(id).warnings]).toEqual([null, [expect.stringContaining('Nobody watched')]]);
});

it('predicts from the design as it is now, once it has been edited', async () => {
  const { folder, design } = workspaceFiles();
  const model = (await servicesOf(folder)).get(ModelService);
  const predict = (parameters = {}) =>
    model.predict({ design: 'design.yaml', parameters, positions: {} }, new AbortController().signal);
  const [longer, before] = [await predict({ arm: '66 mm' }), await predict()];
  // The parameters stay as they were, so only the file can tell that the fields have changed.
  writeFileSync(design, TUNED_DIPOLE.replaceAll('$arm', '1.1*$arm'));
  const after = await predict();
  expect(after.revision).not.toBe(before.revision);
  expect(after.s).not.toEqual(before.s);
  expect(after.s.flat(3)).toEqual(longer.s.flat(3).map((value) => expect.closeTo(value, 4)));
});
