import { z } from 'zod';
import { LIMITS, nameSchema, quantitySchema, type YamlFile } from '#lib/core';
import { DEFAULT_RECOVERY, DEFAULT_TIMEOUTS, LONGEST_PAUSE } from './bench.js';
import { calibrationSchema, deembedSchema } from './correction-schema.js';

const LONGEST_TIMEOUT = 600;
const MOST_RETRIES = 100;

const timeout = quantitySchema('s').refine(
  (time) => time > 0 && time <= LONGEST_TIMEOUT,
  `A time-out must lie between 0 and ${LONGEST_TIMEOUT} s`,
);

const virtual = z.strictObject({
  seed: z
    .int32()
    .optional()
    .describe('Fixes how the emulated prototype and analyser differ from the ideal. Default: 1'),
  corrected: z.boolean().optional().describe('The emulated analyser corrects its own errors. Default: true'),
});

const analyser = z.strictObject({
  resource: z.string().describe('Its VISA string, as TCPIP::192.168.1.20::5025::SOCKET'),
  channel: z.int().positive().default(1).describe('The channel that holds your calibration. Default: 1'),
  ports: z
    .record(z.string(), z.int().min(1).max(LIMITS.ports))
    .optional()
    .describe("The analyser's port for each port of the design. Default: 1, 2, … in the design's order"),
  timeout: timeout
    .default(DEFAULT_TIMEOUTS.analyser)
    .describe(`For connecting, and for each reply. Default: ${DEFAULT_TIMEOUTS.analyser} s`),
});

const board = z.strictObject({
  description: z.string().min(1).describe('The board description, relative to this file'),
  path: z.string().min(1).optional().describe('Its serial port, as COM3 or /dev/ttyACM0'),
  serialNumber: nameSchema.optional().describe('In place of a path: that of its USB device'),
  host: z.string().trim().min(1).optional().describe('In place of a path: HOST, HOST:PORT or http://HOST'),
  timeout: timeout
    .default(DEFAULT_TIMEOUTS.board)
    .describe(`For the board to start, and for each reply. Default: ${DEFAULT_TIMEOUTS.board} s`),
});

export const benchSchema = z.strictObject({
  name: nameSchema.optional().describe("Recorded in each run. Default: this file's name"),
  virtual: z.union([z.boolean(), virtual]).default(false).describe('Emulates every instrument. Default: false'),
  calibration: calibrationSchema
    .optional()
    .describe("A calibration to apply on this computer, or how each run takes one. Default: the analyser's own"),
  deembed: deembedSchema
    .optional()
    .describe('By port of the design: what lies between the calibrated plane and the prototype'),
  retries: z
    .int()
    .min(0)
    .max(MOST_RETRIES)
    .default(DEFAULT_RECOVERY.retries)
    .describe(`How often a state is tried again after a fault. Default: ${DEFAULT_RECOVERY.retries}`),
  retryPause: quantitySchema('s')
    .refine((time) => time >= 0 && time <= LONGEST_PAUSE, `It must lie between 0 and ${LONGEST_PAUSE} s`)
    .default(DEFAULT_RECOVERY.pause)
    .describe(`Before the first retry; it doubles with each further one. Default: ${DEFAULT_RECOVERY.pause} s`),
  analyser: analyser.optional().describe('The network analyser. A virtual bench has none'),
  boards: z.record(z.string(), board).default({}).describe('The switch boards, by name'),
});

export type BenchFile = YamlFile<z.output<typeof benchSchema>>;
