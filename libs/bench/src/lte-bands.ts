import { InputError } from '#lib/core';
import type { FrequencyRange } from './bands.js';

type Megahertz = readonly [number, number];
interface Links {
  readonly uplink?: Megahertz;
  readonly downlink: Megahertz;
}

const paired = (uplink: Megahertz, downlink: Megahertz): Links => ({ uplink, downlink });
const unpaired = (both: Megahertz): Links => ({ uplink: both, downlink: both });

/** The E-UTRA operating bands of 3GPP TS 36.101, Table 5.5-1 (Release 16). */
const OPERATING_BANDS: Partial<Record<number, Links>> = {
  1: paired([1920, 1980], [2110, 2170]),
  2: paired([1850, 1910], [1930, 1990]),
  3: paired([1710, 1785], [1805, 1880]),
  4: paired([1710, 1755], [2110, 2155]),
  5: paired([824, 849], [869, 894]),
  6: paired([830, 840], [875, 885]),
  7: paired([2500, 2570], [2620, 2690]),
  8: paired([880, 915], [925, 960]),
  9: paired([1749.9, 1784.9], [1844.9, 1879.9]),
  10: paired([1710, 1770], [2110, 2170]),
  11: paired([1427.9, 1447.9], [1475.9, 1495.9]),
  12: paired([699, 716], [729, 746]),
  13: paired([777, 787], [746, 756]),
  14: paired([788, 798], [758, 768]),
  17: paired([704, 716], [734, 746]),
  18: paired([815, 830], [860, 875]),
  19: paired([830, 845], [875, 890]),
  20: paired([832, 862], [791, 821]),
  21: paired([1447.9, 1462.9], [1495.9, 1510.9]),
  22: paired([3410, 3490], [3510, 3590]),
  23: paired([2000, 2020], [2180, 2200]),
  24: paired([1626.5, 1660.5], [1525, 1559]),
  25: paired([1850, 1915], [1930, 1995]),
  26: paired([814, 849], [859, 894]),
  27: paired([807, 824], [852, 869]),
  28: paired([703, 748], [758, 803]),
  29: { downlink: [717, 728] },
  30: paired([2305, 2315], [2350, 2360]),
  31: paired([452.5, 457.5], [462.5, 467.5]),
  32: { downlink: [1452, 1496] },
  33: unpaired([1900, 1920]),
  34: unpaired([2010, 2025]),
  35: unpaired([1850, 1910]),
  36: unpaired([1930, 1990]),
  37: unpaired([1910, 1930]),
  38: unpaired([2570, 2620]),
  39: unpaired([1880, 1920]),
  40: unpaired([2300, 2400]),
  41: unpaired([2496, 2690]),
  42: unpaired([3400, 3600]),
  43: unpaired([3600, 3800]),
  44: unpaired([703, 803]),
  45: unpaired([1447, 1467]),
  46: unpaired([5150, 5925]),
  47: unpaired([5855, 5925]),
  48: unpaired([3550, 3700]),
  49: unpaired([3550, 3700]),
  50: unpaired([1432, 1517]),
  51: unpaired([1427, 1432]),
  52: unpaired([3300, 3400]),
  53: unpaired([2483.5, 2495]),
  65: paired([1920, 2010], [2110, 2200]),
  66: paired([1710, 1780], [2110, 2200]),
  67: { downlink: [738, 758] },
  68: paired([698, 728], [753, 783]),
  69: { downlink: [2570, 2620] },
  70: paired([1695, 1710], [1995, 2020]),
  71: paired([663, 698], [617, 652]),
  72: paired([451, 456], [461, 466]),
  73: paired([450, 455], [460, 465]),
  74: paired([1427, 1470], [1475, 1518]),
  75: { downlink: [1432, 1517] },
  76: { downlink: [1427, 1432] },
  85: paired([698, 716], [728, 746]),
  87: paired([410, 415], [420, 425]),
  88: paired([412, 417], [422, 427]),
};

const NAME = /^(?:(?:lte|e-?utra)(?:[\s_-]*(?:band|b))?|band|b)[\s_-]*(\d+)(?:[\s_-]*(uplink|ul|downlink|dl))?$/i;

/** The rising ranges of `LTE 20`, `B3 uplink` or `band 7 DL`; undefined for a name of another form. */
export function lteRanges(name: string): FrequencyRange[] | undefined {
  const match = NAME.exec(name.trim());
  if (match === null) return undefined;
  const [, number, link = ''] = match;
  const links = OPERATING_BANDS[Number(number)];
  if (links === undefined) throw new InputError(`LTE band ${number} is not known. Give its start and stop instead.`);
  const chosen = new Set([/^d/i.test(link) ? undefined : links.uplink, /^u/i.test(link) ? undefined : links.downlink]);
  const ranges = [...chosen].filter((range) => range !== undefined);
  if (ranges.length === 0) throw new InputError(`LTE band ${number} has a downlink only.`);
  return ranges
    .map(([start, stop]) => ({ start: Math.round(start * 1e6), stop: Math.round(stop * 1e6) }))
    .sort((a, b) => a.start - b.start);
}
