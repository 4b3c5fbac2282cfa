import fc from 'fast-check';

/** FUZZ_RUNS asks for a longer search. */
export const FUZZING = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 200) };

/** The result, or undefined for an error of the one type that `work` may throw. */
export function unless<Result>(type: new (...args: never[]) => Error, work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof type) return undefined;
    throw error;
  }
}

/** Text made of a language's own pieces and of any others. */
export function textOf(...pieces: string[]) {
  const unit = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(...pieces) },
    { weight: 1, arbitrary: fc.string({ unit: 'binary', maxLength: 2 }) },
  );
  return fc.string({ unit, maxLength: 12 });
}

/** A good stream with a few bytes overwritten. */
export function damaged(streams: fc.Arbitrary<Uint8Array>) {
  const hits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  return fc.tuple(streams, hits).map(([stream, changes]) => {
    const bytes = Buffer.from(stream);
    for (const [at, byte] of changes) if (bytes.length > 0) bytes[at % bytes.length] = byte;
    return bytes;
  });
}

export const CUTS = fc.array(fc.nat(), { maxLength: 6 });

/** The messages that a framer finds in a stream that is cut at these places. */
export function framed<Message>(
  framer: { push(chunk: Uint8Array): Message[] },
  bytes: Uint8Array,
  cuts: number[] = [],
) {
  const edges = [0, ...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return edges.slice(1).flatMap((end, at) => framer.push(bytes.subarray(edges[at], end)));
}
