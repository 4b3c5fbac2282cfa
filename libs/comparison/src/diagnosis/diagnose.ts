import type { Minimum } from '#lib/numerics';
import { errorText, type Finding } from '../findings.js';
import { BY_MAGNITUDES, JUDGING, settle, type AsBuilt } from '../fitting/as-built.js';
import { byCost, descend } from '../fitting/objective.js';
import type { Pause } from '../fitting/pause.js';
import type { Sample } from '../fitting/sample.js';
import { offsetComponents, swappedPorts, wrongComponents } from './assembly-faults.js';
import type { Claim, Hypothesis } from './hypothesis.js';
import { switchingFaults } from './switching-faults.js';

interface Trial {
  readonly built: AsBuilt;
  readonly claim: Claim;
}

/** A prototype is sound, without a search, if its tolerances explain it to this rms error and within so many standard deviations. */
const SOUND = { rmsError: 0.004, deviation: 3.5 };
/** In units of the cost, −2 ln of a likelihood. Halving the rms error gains 55. */
const GAINS = { step: 12, withGoodFit: 25, otherwise: 55, tie: 4 };
const GOOD_FIT = 0.02;
const MOST_FAULTS = 3;
/** How many get a few steps of descent, from each family; and how many of all those get a whole one. */
const CLOSER_LOOK = { eachFamily: 3, whole: 4 };

/**
 * Names the faults without which the model as built cannot fit, and with which it does. They must also do better than
 * `otherMetal`, a sound prototype whose modes have moved. `measured` is every state, of which `sound` may have only some.
 */
export async function diagnose(
  sound: AsBuilt,
  otherMetal: AsBuilt | undefined,
  measured: Sample,
  pause: Pause,
): Promise<Finding[]> {
  const steps: (readonly Trial[])[] = [];
  let current = sound;
  while (steps.length < MOST_FAULTS && isSuspect(current)) {
    const trials = await bestTrials(current, measured, pause);
    if (trials.length === 0 || current.cost - trials[0].built.cost < GAINS.step) break;
    steps.push(trials.filter(({ built }) => built.cost < trials[0].built.cost + GAINS.tie));
    current = trials[0].built;
  }
  const needed = current.rmsError < GOOD_FIT ? GAINS.withGoodFit : GAINS.otherwise;
  while (steps.length > 1 && steps[steps.length - 2][0].built.cost - current.cost < GAINS.withGoodFit) {
    steps.pop();
    current = steps[steps.length - 1][0].built;
  }
  if (sound.cost - current.cost < needed || (otherMetal?.cost ?? Infinity) - current.cost < GAINS.step) return [];

  const evidence =
    sound.rmsError > 1.3 * current.rmsError
      ? `the rms error falls from ${errorText(sound.rmsError)} to ${errorText(current.rmsError)}`
      : `it fits to ${errorText(current.rmsError)} rms without straining other parts beyond their tolerances`;
  return steps.map(([{ claim }, ...ties]): Finding => {
    const others =
      ties.length > 0 ? ` The data fits as well if ${ties.map((tie) => tie.claim.text).join(', or if ')}.` : '';
    const text = `${capitalised(claim)}: with ${steps.length > 1 ? `these ${steps.length} faults` : 'that'} in the model, ${evidence}.${others}`;
    return {
      kind: claim.kind,
      severity: 'fault',
      text,
      subjects: [...new Set([claim, ...ties.map((tie) => tie.claim)].flatMap(({ subjects }) => subjects))],
    };
  });
}

/** A name that opens the sentence stays as it is. */
function capitalised({ text, subjects }: Claim): string {
  return subjects.some((subject) => text.startsWith(`${subject} `)) ? text : text[0].toUpperCase() + text.slice(1);
}

function isSuspect({ model, point, rmsError }: AsBuilt): boolean {
  const strained = model.unknowns.some(
    ({ kind, spread }, at) => kind === 'part' && Math.abs(point[at]) > SOUND.deviation * spread,
  );
  return rmsError > SOUND.rmsError || strained;
}

/** Best first. */
async function bestTrials(current: AsBuilt, measured: Sample, pause: Pause): Promise<Trial[]> {
  const hypotheses = [
    ...switchingFaults(current, measured),
    ...swappedPorts(current),
    ...wrongComponents(current),
    ...offsetComponents(current),
  ];
  const screened = hypotheses
    .map((hypothesis) => ({ hypothesis, ...bestStart(hypothesis, current) }))
    .sort((a, b) => a.cost - b.cost);
  const taken = new Map<string, number>();
  const looked: { hypothesis: Hypothesis; built: AsBuilt }[] = [];
  for (const { hypothesis, point: start } of screened) {
    const { family, model } = hypothesis;
    const rank = taken.set(family, (taken.get(family) ?? 0) + 1).get(family) ?? 0;
    if (rank > CLOSER_LOOK.eachFamily) continue;
    await pause();
    looked.push({
      hypothesis,
      built: family === 'swapped ports' ? settle(model, start, 4) : { model, ...descend(model, start, JUDGING, 3, 1) },
    });
  }
  const trials: Trial[] = [];
  for (const { hypothesis, built: rough } of looked
    .sort((a, b) => a.built.cost - b.built.cost)
    .slice(0, CLOSER_LOOK.whole)) {
    await pause();
    const built = settle(rough.model, rough.point);
    const claim = hypothesis.claim(built);
    if (claim) trials.push({ built, claim });
  }
  return trials.sort((a, b) => a.built.cost - b.built.cost);
}

/** From the present point, or from that with all tolerances undone, since the fault will have strained them. */
function bestStart({ model, starts = [[]] }: Hypothesis, { model: { unknowns }, point }: AsBuilt): Minimum {
  const relaxed = point.map((coordinate, at) => {
    const unknown = unknowns[at];
    const isTolerance =
      unknown.kind === 'antenna' ||
      unknown.kind === 'cableLoss' ||
      unknown.kind === 'frequencyScale' ||
      (unknown.kind === 'part' && unknown.spread < 1);
    return isTolerance ? 0 : coordinate;
  });
  return byCost(model, BY_MAGNITUDES, [
    [...point, ...starts[0]],
    ...starts.map((further) => [...relaxed, ...further]),
  ])[0];
}
