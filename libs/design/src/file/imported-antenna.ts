import { atPlace, formatQuantity, pathFrom, withPlace } from '#lib/core';
import { isPassive, PASSIVITY_TOLERANCE, readNetwork, renormalise } from '#lib/network';
import type { ImportedAntenna } from '../design.js';
import { refuse, type Source } from './source.js';

const METAL_KEYS = ['conductors', 'dielectrics', 'equation', 'mesh', 'metal', 'groundPlane'] as const;

/** The design's `antenna`, if it has that in place of conductors. */
export async function readImportedAntenna(source: Source): Promise<ImportedAntenna | undefined> {
  const { antenna, conductors, dielectrics, units } = source.value;
  if (antenna === undefined) {
    if (conductors === undefined && dielectrics === undefined)
      refuse(source, [], 'The design needs "conductors" or "dielectrics", or an "antenna" from a Touchstone file.');
    if (units === undefined) refuse(source, [], 'units is missing. It is the unit of the lengths, such as mm.');
    return undefined;
  }
  const stray = source.names.gaps.length > 0 ? 'gaps' : METAL_KEYS.find((key) => source.value[key] !== undefined);
  if (stray !== undefined)
    refuse(source, [stray], `The antenna comes from a file, so the design cannot have "${stray}".`);

  const { gaps, efficiency } = antenna;
  const [file, place] = [pathFrom(source.file, antenna.file), source.placeOf(['antenna', 'file'])];
  const read = await readNetwork(file, source.warn, place);
  source.inputFiles.add(file);
  if (read.ports !== gaps.length || new Set(gaps).size < gaps.length)
    refuse(source, ['antenna', 'gaps'], `${antenna.file} has ${read.ports} ports. Give each a name of its own.`);
  const network = withPlace(place, () => renormalise(read, 50));
  const active = network.s.findIndex((s) => !isPassive(s, PASSIVITY_TOLERANCE));
  if (active >= 0) {
    const frequency = formatQuantity(network.frequencies[active], 'Hz');
    source.warn(atPlace(place, `${antenna.file} is not passive at ${frequency}, so efficiencies there mean nothing.`));
  }
  if (efficiency === undefined) {
    source.warn(
      atPlace(
        place,
        'The antenna is taken as lossless, since S-parameters cannot tell heat from radiation. Give its "efficiency" if you know it.',
      ),
    );
  }
  return { file, network, gaps, efficiency: efficiency ?? 1 };
}
