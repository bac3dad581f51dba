// An exercise, as it is stored and shared.
import * as v from 'valibot';
import { NOTATIONS, REQUIREMENTS, type Requirement } from '../../core/protocol/index.ts';

const TEXTS = v.optional(v.record(v.string(), v.string()));

export const EXERCISE = v.object({
  /** What is asked, in the lecturer's words. */
  task: v.string(),
  requirements: v.array(v.picklist(Object.keys(REQUIREMENTS) as Requirement[])),
  /** A student's has the answer. A lecturer's does not, since there the grammar is the answer. */
  reference: v.optional(
    v.object({
      source: v.string(),
      notation: v.picklist(NOTATIONS),
      start: v.optional(v.string()),
      includes: TEXTS,
      settings: TEXTS,
    }),
  ),
});

export type Exercise = v.InferOutput<typeof EXERCISE>;
