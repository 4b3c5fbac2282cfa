import { capacitor, inductor, type Branch, type Reactor, type Terminals } from '#lib/circuit';

/** The preferred numbers of IEC 60063. E12 is every second one, and E6 every fourth. */
const E24 = [10, 11, 12, 13, 15, 16, 18, 20, 22, 24, 27, 30, 33, 36, 39, 43, 47, 51, 56, 62, 68, 75, 82, 91];

const E_SERIES = { E6: 4, E12: 2, E24: 1 } as const;

export type PartType = 'inductor' | 'capacitor';

/** As a design's `circuit` takes it. */
export interface Part extends Reactor {
  readonly type: PartType;
}

/** The inductors, or the capacitors, that are to hand. */
export interface PartFamily {
  /** H or F: the least and the greatest value. */
  readonly range: readonly [number, number];
  /** Infinite for a part without loss. */
  readonly q: number;
  /** Hz: the self-resonance of the part of 10 nH or of 1 pF. It goes as 1/√value. */
  readonly selfResonance: number;
}

export interface Stock extends Readonly<Record<PartType, PartFamily>> {
  readonly series: keyof typeof E_SERIES;
  /** Hz: where Q holds. Left out, it is the same at all frequencies. */
  readonly qAt?: number;
}

const TYPICAL_VALUE: Record<PartType, number> = { inductor: 10e-9, capacitor: 1e-12 };

/** Of the order of wire-wound inductors and RF capacitors in size 0402. */
export const DEFAULT_STOCK: Stock = {
  series: 'E12',
  qAt: 1e9,
  inductor: { range: [1e-9, 100e-9], q: 50, selfResonance: 6e9 },
  capacitor: { range: [0.2e-12, 100e-12], q: 200, selfResonance: 9e9 },
};

/** Rising. The self-resonance is rounded as it is printed, so that a pasted part is the one that was judged. */
export function partsOf(stock: Stock, type: PartType): Part[] {
  const { range, q, selfResonance } = stock[type];
  const steps = E24.filter((_, at) => at % E_SERIES[stock.series] === 0);
  const values: number[] = [];
  for (let exponent = Math.floor(Math.log10(range[0])) - 2; 10 ** exponent <= range[1]; exponent++)
    values.push(...steps.map((step) => Number(`${step}e${exponent}`)));
  return values
    .filter((value) => value >= range[0] * (1 - 1e-9) && value <= range[1] * (1 + 1e-9))
    .map((value) => ({
      type,
      value,
      ...(Number.isFinite(q) && { q, qAt: stock.qAt }),
      ...(Number.isFinite(selfResonance) && {
        selfResonance: Number((selfResonance * Math.sqrt(TYPICAL_VALUE[type] / value)).toPrecision(3)),
      }),
    }));
}

export function branchOf(part: Part, terminals: Terminals): Branch {
  return (part.type === 'inductor' ? inductor : capacitor)(terminals, part);
}
