// What the window stores between runs. Whatever a release has stored must open in every later one: add a field as
// optional, and raise the format only for a change that an earlier release would misread.
import * as v from 'valibot';
import { NearmissError, NOTATIONS } from '../../core/protocol/index.ts';
import { SCENE } from './scene.ts';

export const FORMAT = 1;

const optionalText = v.optional(v.string());

const DOCUMENT = v.object({
  name: v.string(),
  /** As it was opened or last saved, with its mark and its line ends. */
  saved: v.string(),
  /** As it is in the editor, if that differs. */
  edited: optionalText,
  isFile: v.boolean(),
  encoding: v.optional(v.string()),
  handle: optionalText,
  digest: optionalText,
});

const WORKSPACE = v.object({
  builtin: optionalText,
  notation: v.picklist(NOTATIONS),
  /** Absent for a built-in one that is untouched, so that a later release can bring its own. */
  grammar: v.optional(DOCUMENT),
  /** Absent for a built-in one's example. */
  snippet: v.optional(DOCUMENT),
  /** What the grammar is intersected with, if not the snippet. */
  input: v.optional(v.picklist(['regex', 'automaton'])),
  regex: v.optional(DOCUMENT),
  automaton: v.optional(DOCUMENT),
  start: optionalText,
  settings: v.optional(v.record(v.string(), v.string())),
  names: optionalText,
  radius: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
  model: optionalText,
  isModelUnsaved: v.optional(v.boolean()),
  /** The grammar's other files. */
  parts: v.optional(v.array(DOCUMENT)),
  /** Only their texts, by name. It is read where `parts` is absent. */
  includes: v.optional(v.record(v.string(), v.string())),
  isCurrent: v.optional(v.boolean()),
});

/** Offsets in a text: of the caret, and of the first line in sight. */
const PLACE = v.object({ caret: v.number(), top: v.number() });

const WORK = v.object({
  format: v.literal(FORMAT),
  workspaces: v.array(WORKSPACE),
  theme: v.optional(v.picklist(['light', 'dark'])),
  /** The folder of the language model, while it is on. */
  lm: optionalText,
  /** These three are of the current workspace. */
  scene: v.optional(SCENE),
  shownPart: optionalText,
  places: v.optional(v.object({ grammar: PLACE, snippet: PLACE })),
});

export type Place = v.InferOutput<typeof PLACE>;
export type StoredDocument = v.InferOutput<typeof DOCUMENT>;
export type StoredWorkspace = v.InferOutput<typeof WORKSPACE>;
export type StoredWork = v.InferOutput<typeof WORK>;

/** Fields that this release does not know are passed over. */
export function readStored(text: string): StoredWork {
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch {
    throw new NearmissError('The stored work is damaged: it is not JSON');
  }
  const { format } = Object(data) as { format?: unknown };
  if (typeof format === 'number' && format > FORMAT)
    throw new NearmissError(`The stored work has format ${format}, which needs a newer Nearmiss`);
  const { success, output, issues } = v.safeParse(WORK, data);
  if (!success) throw new NearmissError(`The stored work is damaged at ${v.getDotPath(issues[0]) ?? 'its start'}`);
  return output;
}
