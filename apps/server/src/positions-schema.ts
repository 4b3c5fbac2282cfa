import { z } from 'zod';

/** Positions by control in a request, where `1` and `"1"` mean the same. */
export const positionsSchema = z.record(z.string(), z.union([z.string().min(1), z.number()]).transform(String));
