import { loadPlan, type Band, type Limit } from '#lib/bench';
import { InputError, type Warn } from '#lib/core';
import { buildFieldModel, loadDesign, requirePorts, type SolveOptions } from '#lib/design';
import { demandsOfLimits, frequenciesFor, parseBand, requireNames, type Demand } from './demands.js';
import { findSites } from './design-sites.js';
import { designSubject } from './design-subject.js';
import { measuredSubject, sweepsToMatch } from './measured-subject.js';
import type { Subject } from './subject.js';

/** What a user asks to have matched, by name. */
export interface MatchRequest {
  /** A design, a run folder, or Touchstone files and folders of them. */
  readonly paths: readonly string[];
  /** With a plan these choose among its bands. */
  readonly bands?: readonly string[];
  readonly plan?: string;
  /** By default, before every port that is judged. */
  readonly at?: readonly string[];
  readonly ports?: readonly string[];
  readonly states?: readonly string[];
  /** dB, in place of a plan's. */
  readonly reflection?: number;
  readonly coupling?: number;
}

export interface MatchProblem {
  readonly subject: Subject;
  readonly demands: readonly Demand[];
  /** The names of components and nodes that the design has already. */
  readonly names: readonly string[];
}

interface Scope {
  readonly ports: readonly string[];
  readonly states: readonly string[];
  readonly criteria?: { readonly bands: readonly Band[]; readonly limits: readonly Limit[] };
}

const isDesign = (path: string): boolean => /\.ya?ml$/i.test(path);

export async function loadMatchProblem(
  request: MatchRequest,
  options: SolveOptions & { readonly warn: Warn },
): Promise<MatchProblem> {
  const { paths } = request;
  const { warn } = options;
  if (paths.length > 1 && paths.some(isDesign))
    throw new InputError('Give either a design or measured data. To match a fitted model, give its fitted.yaml.');
  const plan = request.plan === undefined ? undefined : await loadPlan(request.plan, () => undefined);
  const demandsIn = (scope: Scope): Demand[] => {
    if (plan && plan.design.ports.length !== scope.ports.length)
      throw new InputError(`The plan is for ${plan.design.ports.length} ports, not ${scope.ports.length}.`, {
        file: plan.file,
      });
    const planned = plan && scope.states.filter((state) => plan.states.some(({ name }) => name === state));
    return demandsOf(request, plan && planned ? { ...scope, states: planned, criteria: plan } : scope, warn);
  };
  const judged = (demands: readonly Demand[], ports: readonly string[]): string[] =>
    ports.filter((_, port) => demands.some((demand) => demand.ports.includes(port)));

  if (isDesign(paths[0])) {
    const design = await loadDesign(paths[0], { warn });
    requirePorts(design);
    const [ports, states] = [design.ports, design.states].map((each) => each.map(({ name }) => name));
    const demands = demandsIn({ ports, states });
    const sites = findSites(design, request.at ?? judged(demands, ports));
    const frequencies = frequenciesFor(demands, design.frequencies, design.file);
    const subject = designSubject(design, await buildFieldModel(design, { ...options, frequencies }), sites);
    const names = [...design.nodes, ...design.components.map(({ name }) => name)];
    return { subject, demands, names: names.filter((name) => !sites.some(({ replaces }) => replaces.includes(name))) };
  }

  const sweeps = await sweepsToMatch(paths, warn);
  const criteria = request.bands === undefined ? sweeps.criteria : undefined;
  const demands = demandsIn({ ports: sweeps.ports, states: sweeps.states.map(({ name }) => name), criteria });
  const states = sweeps.states.filter(({ name }) => demands.some((demand) => demand.states.includes(name)));
  const [frequencies] = states.map(({ network, file }) => frequenciesFor(demands, network.frequencies, file));
  const at = request.at ?? judged(demands, sweeps.ports);
  return { subject: measuredSubject({ ...sweeps, states }, at, frequencies, warn), demands, names: [] };
}

function demandsOf(request: MatchRequest, { ports, states, criteria }: Scope, warn: Warn): Demand[] {
  requireNames('state', request.states ?? [], states);
  requireNames('port', request.ports ?? [], ports);
  if (request.coupling !== undefined && ports.length < 2) throw new InputError('One port has no coupling to limit.');
  // A network at a port is for that port, unless others are named.
  const named = request.ports ?? (request.at?.every((name) => ports.includes(name)) ? request.at : ports);
  const wanted = ports.flatMap((name, port) => (named.includes(name) ? port : []));
  const allowed = request.states ?? states;

  let demands: Demand[];
  if (criteria) {
    const known = criteria.bands.map(({ name }) => name);
    requireNames('band in the plan called', request.bands ?? [], known);
    const bands = criteria.bands.filter(({ name }) => request.bands?.includes(name) ?? true);
    demands = demandsOfLimits({ bands, limits: criteria.limits }, allowed)
      .map((demand) => ({ ...demand, ports: demand.ports.filter((port) => wanted.includes(port)) }))
      .filter((demand) => demand.ports.length > 0);
    const left = bands.filter((band) => !demands.some((demand) => demand.band === band)).map(({ name }) => name);
    if (left.length > 0 && demands.length > 0)
      warn(`No reflection limit holds for these states and ports in ${left.join(', ')}, which is left out.`);
  } else demands = (request.bands ?? []).map((typed) => ({ band: parseBand(typed), states: allowed, ports: wanted }));
  if (demands.length === 0)
    throw new InputError(
      criteria
        ? 'The plan has no reflection limit for these bands, states and ports. Name the bands with --band, and no plan.'
        : 'Name a band to match, as in --band "LTE 20" or --band 791MHz:862MHz, or give a --plan.',
    );
  return demands.map((demand) => ({
    ...demand,
    reflection: request.reflection ?? demand.reflection,
    coupling: request.coupling ?? demand.coupling,
  }));
}
