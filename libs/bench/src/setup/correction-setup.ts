import { kitFile, type Method, type PortExtension } from '#lib/calibration';
import { InputError, pathFrom, withPlace, type Place } from '#lib/core';
import { checkNames } from '../check-names.js';
import type { BenchFile } from './bench-schema.js';

/** How the standards are to be measured. */
export interface Procedure {
  readonly method: Method;
  /** A file. TRL needs none. */
  readonly kit?: string;
  /** s, rough: of the unknown thru, or of TRL's line beyond its thru. */
  readonly delay?: number;
  /** The kit's standard that verifies each port. Left out: the short again. */
  readonly verifyWith?: string;
  /** The largest complex error that passes the verification. */
  readonly tolerance?: number;
}

export interface PathSetup {
  /** Of the design. */
  readonly port: string;
  readonly extension?: PortExtension;
  readonly fixture?: { readonly file: string; readonly turned: boolean };
  readonly place: Place;
}

/** What a bench file asks to be done to each sweep. Its files are not read yet, since `cal run` is to make one. */
export interface CorrectionSetup {
  readonly calibration?: {
    readonly file?: string;
    /** In place of a file: each run begins with the standards. */
    readonly procedure?: Procedure;
    /** s */
    readonly maxAge: number;
    readonly place: Place;
  };
  readonly paths: readonly PathSetup[];
}

/** `ports` are the design's, if there is one. */
export function resolveCorrection(source: BenchFile, ports?: readonly string[]): CorrectionSetup {
  const { deembed = {} } = source.value;
  const named = Object.keys(deembed);
  if (ports) checkNames(named, ports, 'The design has no port', (at) => source.placeOf(['deembed', named[at]]));
  const paths = Object.entries(deembed).map(([port, { delay, loss, lossAt, fixture, turned }]) => ({
    port,
    place: source.placeOf(['deembed', port]),
    extension:
      (delay ?? loss) === undefined
        ? undefined
        : { delay: delay ?? 0, loss: loss === undefined ? undefined : { level: loss, frequency: lossAt } },
    fixture: fixture === undefined ? undefined : { file: pathFrom(source.file, fixture), turned },
  }));
  return { calibration: resolveCalibration(source), paths };
}

function resolveCalibration(source: BenchFile): CorrectionSetup['calibration'] {
  if (source.value.calibration === undefined) return undefined;
  const { file, method, kit, maxAge, ...rest } = source.value.calibration;
  const place = source.placeOf(['calibration']);
  if (method === undefined) return { file: file && pathFrom(source.file, file), maxAge, place };
  if (kit === undefined && method !== 'trl') throw new InputError(`${method} needs a kit, as kit: kit.yaml.`, place);
  const found = kit && withPlace(source.placeOf(['calibration', 'kit']), () => kitFile(kit, source.file));
  return { procedure: { ...rest, method, kit: found }, maxAge, place };
}
