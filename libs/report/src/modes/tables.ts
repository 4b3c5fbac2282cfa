import type { ModalAnalysis, Pair, Series, TerminalMatrix } from '#lib/modes';
import { csvOf, type Cell } from '../csv.js';

const parts = (pair: Pair | null | undefined): Cell[] => [pair?.[0], pair?.[1]];

function csv(headings: string, rows: readonly (readonly Cell[])[]): string {
  return csvOf([[...headings.split(' '), 'source'], ...rows.map((row) => [...row, 'simulated'])]);
}

/** CSV by file name. A table with nothing to say keeps its heading, so that none is left over from an earlier analysis. */
export function modeTables(analysis: ModalAnalysis): Record<string, string> {
  const { modes, frequencies, excitation, terminals } = analysis;
  return {
    'modes.csv': csv(
      'mode frequency_Hz eigenvalue angle_deg significance q efficiency smooth_eigenvalue residual_deg a_re_sqrtW a_im_sqrtW b_re b_im c doubtful_link_correlation reactive_power',
      modes.flatMap((mode) =>
        frequencies.flatMap((frequency, point) => {
          if (mode.eigenvalues[point] === null) return [];
          const { eigenvalues, angles, significances, q, efficiencies, smoothEigenvalues, residuals } = mode;
          const values = [eigenvalues, angles, significances, q, efficiencies, smoothEigenvalues, residuals].map(
            (series) => series?.[point],
          );
          const doubt = mode.doubtfulLinks.find(
            ({ between }) => between[1] > frequencies[point - 1] && between[1] <= frequency,
          );
          return [
            [
              mode.name,
              frequency,
              ...values,
              ...parts(mode.a?.[point]),
              ...parts(mode.b?.[point]),
              mode.c?.[point],
              doubt?.correlation,
              mode.reactivePowers?.[point],
            ],
          ];
        }),
      ),
    ),
    'resonances.csv': csv(
      'mode frequency_Hz q',
      modes.flatMap(({ name, resonances, resonanceQ }) =>
        resonances.map((frequency, at) => [name, frequency, resonanceQ[at]]),
      ),
    ),
    'doubtful-links.csv': csv(
      'mode from_Hz to_Hz correlation',
      modes.flatMap(({ name, doubtfulLinks }) =>
        doubtfulLinks.map(({ between, correlation }) => [name, ...between, correlation]),
      ),
    ),
    'excitation.csv': csv(
      'frequency_Hz power_budget radiation_efficiency modal_efficiency_sum total_efficiency',
      (excitation?.budget ?? []).map((budget, point) => [
        frequencies[point],
        budget,
        excitation?.radiationEfficiency[point],
        excitation?.modalEfficiencySum[point],
        excitation?.totalEfficiency?.[point],
      ]),
    ),
    'terminals.csv': csv('part row column frequency_Hz y_re_S y_im_S z_re_ohm z_im_ohm', terminalRows(analysis)),
    'lines.csv': csv(
      'terminal end impedance_ohm length_m misfit_deg',
      (terminals?.lines ?? []).map(({ terminal, end, impedance, length, misfit }) => [
        terminal,
        end,
        impedance,
        length,
        misfit,
      ]),
    ),
  };
}

function terminalRows({ modes, frequencies, terminals }: ModalAnalysis): Cell[][] {
  if (terminals === undefined) return [];
  const { names } = terminals;
  const rowsOf = (
    part: string,
    admittances: Series<TerminalMatrix> = [],
    impedances: Series<TerminalMatrix> = [],
  ): Cell[][] =>
    names.flatMap((first, row) =>
      names.flatMap((second, column) =>
        admittances.flatMap((matrix, point) =>
          matrix === null
            ? []
            : [
                [
                  part,
                  first,
                  second,
                  frequencies[point],
                  ...matrix[row][column],
                  ...parts(impedances[point]?.[row][column]),
                ],
              ],
        ),
      ),
    );
  return [
    ...rowsOf('total', terminals.admittance, terminals.impedance),
    ...modes.flatMap(({ name, admittances, impedances }) => rowsOf(name, admittances, impedances)),
    ...rowsOf('remainder', terminals.admittanceRemainder, terminals.impedanceRemainder),
    ...terminals.lines.flatMap(({ terminal, susceptances }) =>
      susceptances.map((susceptance, point) => [
        'line',
        terminal,
        terminal,
        frequencies[point],
        0,
        susceptance,
        null,
        null,
      ]),
    ),
  ];
}
