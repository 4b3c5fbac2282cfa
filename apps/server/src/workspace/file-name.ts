import { z } from 'zod';

/** Linux takes 255 bytes, and an ending is added while the file is written. */
const MOST_BYTES = 200;

export const fileNameSchema = z
  .string()
  .refine((name) => Buffer.byteLength(name) <= MOST_BYTES, 'Give a shorter name')
  .regex(
    /^(?!(con|prn|aux|nul|com\d|lpt\d)(\.|$))[^./\\:*?"<>|\p{Cc}][^/\\:*?"<>|\p{Cc}]*$/iu,
    'Give a name that a file may have on any system',
  );
