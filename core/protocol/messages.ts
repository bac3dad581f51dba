// What a window and the engine say to each other. Every message is plain JSON data.
import type { Diagnostic } from '../base/errors.ts';
import type { TextEdit } from '../base/text.ts';
import type { AutomatonSource } from '../engine/automaton-source.ts';
import type { Includes, Setting, Settings } from '../grammar/syntax.ts';
import type { Notation } from '../grammar/notation.ts';
import type { FixResult } from '../language/fix.ts';
import type { Learned, LearningProgress } from '../language/learning/learn.ts';
import type { RepairOptions } from '../language/options.ts';
import type { Expectation } from '../lexer/expectations.ts';
import type { Highlight, Occurrence } from '../notations/roles.ts';
import type { Provenance, Suggestion } from '../repair/result.ts';
import type { Suspect } from '../repair/channel/ranker.ts';
import type { Converted, Target } from '../tools/convert.ts';
import type { Verdict } from '../tools/lints/examples.ts';
import type { Patch } from '../tools/patches/suggest.ts';
import type { Reading } from '../tools/reading.ts';
import type { Difference } from '../tools/sentences/difference.ts';
import type { RuleView } from '../views/design.ts';
import type { ViewName } from '../views/index.ts';
import type { IntersectionSummary } from '../views/intersection.ts';

export interface Builtin {
  name: string;
  title: string;
  notation: Notation;
  source: string;
  /** Of the files that hold its texts. */
  extensions?: string[];
}

export interface GrammarSource {
  source: string;
  notation: Notation;
  start?: string;
  includes?: Includes;
  /** One that the grammar does not have, or no longer, is passed over. */
  settings?: Settings;
  names?: readonly string[];
}

export interface NamedText {
  name: string;
  text: string;
}

export interface ScanRequest {
  notation: Notation;
  /** The grammar's own file, and then its parts. */
  files: NamedText[];
  /** The place among them of the one to scan. */
  shown: number;
}

/** What an editor needs of one file of a grammar. It is quick, and is there even if the grammar has errors. */
export interface Scan {
  highlights: Highlight[];
  occurrences: Occurrence[];
  /** The first definition of each name in each of the other files. */
  elsewhere: (Occurrence & { file: string })[];
  /** How often the other files use each name. */
  usesElsewhere: [name: string, count: number][];
  directives: readonly string[];
  /** What begins a comment that runs to the end of the line. */
  lineComment?: string;
  /** Where the reader should begin. Another tool's grammar often has a long licence first. */
  opensAt: number;
}

export interface PartsRequest {
  grammar: NamedText;
  /** It is guessed, if absent. */
  notation?: Notation;
  offered: NamedText[];
  /** The parts that it has already, which may need further ones. */
  known: NamedText[];
}

export interface Test {
  expectation: 'valid' | 'invalid' | 'repair';
  text: string;
  /** What the first repair must be. */
  repaired?: string;
}

/** A line to add to a grammar. A directive overrules a guess of the textbook notation. */
export type Amendment = { test: Test } | { directive: string };

export interface PatchRequest {
  grammar: GrammarSource;
  /** Without one, the patches are for the grammar's own tests, or its ambiguity. */
  test?: Test & { expectation: 'valid' | 'invalid' };
}

export interface OfferedPatch extends Pick<Patch, 'summary' | 'edits'> {
  /** What it does to the language, in words. */
  effects: string[];
  /** The edits that also add the test, where the notation can hold it. */
  editsWithTest: TextEdit[];
}

export interface GrammarReport {
  /** False if a diagnostic is an error. */
  usable: boolean;
  diagnostics: Diagnostic[];
  /** Set if no rule has the name given as `start`. */
  lacksStart?: true;
  rules: string[];
  examples: string[];
  settings: Setting[];
  /** Whether it is a formula language. */
  hasSignatures?: boolean;
  reading?: Reading;
}

export interface ReviewRequest {
  grammar: GrammarSource;
  model?: string;
  /** The grammar to compare with. */
  baseline?: GrammarSource;
}

export interface Review {
  verdicts: Verdict[];
  /** Failed examples, uncovered rules, faults of the lexer, and an ambiguity or a search for one that stopped early. */
  diagnostics: Diagnostic[];
  /** Absent with no baseline, or with one that has errors. */
  difference?: Difference;
}

export interface AnalysisRequest {
  grammar: GrammarSource;
  /** The content of the model file beside the grammar. */
  model?: string;
  text: string;
  /** If set, the grammar is intersected with this, and the text is empty. */
  against?: AutomatonSource;
  options: Omit<RepairOptions, 'signal' | 'accept' | 'lm'> & { lm?: string };
}

/** Sent ahead of the analysis: colours as soon as the text is lexed, then the counts' list if networks are to follow. */
export type Foretaste = { highlights: Highlight[] } | { draft: Analysis };

export type SampleText = { name: string } & ({ text: string } | { error: string });

export interface LearningRequest {
  grammar: GrammarSource;
  samples: SampleText[];
}

export interface Findings extends Provenance {
  /** Completions have no chance. */
  suggestions: (Suggestion & { chance?: number })[];
  exhaustive: boolean;
  ranOutOfTime: boolean;
  milliseconds: number;
}

export type Analysis =
  /** `trees` is absent if there are too many to count. */
  | { mode: 'valid'; trees?: string; doubts: string[] }
  | (IntersectionSummary & { mode: 'intersect' })
  /** The regular expression or the automaton has a fault. */
  | { mode: 'unread'; message: string; offset: number }
  | (Findings & { mode: 'complete' })
  /** For a long text. */
  | (Pick<FixResult, 'regions' | 'notes' | 'doubts'> & {
      mode: 'regions';
      explains: boolean;
      milliseconds: number;
    })
  | (Findings & {
      mode: 'repair';
      sure: boolean;
      distance: number | null;
      radius: number;
      /** The radius for the stages. The networks' own is too wide to draw. */
      drawnRadius: number;
      ranker: string;
      suspects: Suspect[];
      /** Whether each summary says more than its edits show. */
      explains: boolean;
      diagnostics: Diagnostic[];
      doubts: string[];
    });

/** What the views are of. Without a radius, the text is parsed or its holes are filled. */
export interface Subject {
  grammar: GrammarSource;
  text: string;
  radius?: number;
  stubs?: boolean;
  against?: AutomatonSource;
}

export interface ViewRequest {
  subject: Subject;
  name: ViewName;
  params: unknown;
}

export type ViewOutcome = { data: unknown } | { tooLarge: string };

export interface Methods {
  view: { params: ViewRequest; progress: string; result: ViewOutcome };
  languages: { params: null; progress: never; result: readonly Builtin[] };
  check: { params: GrammarSource; progress: never; result: GrammarReport };
  analyze: { params: AnalysisRequest; progress: Foretaste; result: Analysis };
  review: { params: ReviewRequest; progress: Review; result: Review };
  describe: { params: { grammar: GrammarSource; rule: string }; progress: never; result: RuleView | null };
  next: { params: { grammar: GrammarSource; text: string }; progress: never; result: Expectation[] };
  convert: { params: { grammar: GrammarSource; target: Target }; progress: never; result: Converted };
  suggest: { params: PatchRequest; progress: never; result: { patches: OfferedPatch[]; notes: string[] } };
  scan: { params: ScanRequest; progress: never; result: Scan };
  /** The edits of each file. */
  rename: { params: Omit<ScanRequest, 'shown'> & { name: string; to: string }; progress: never; result: TextEdit[][] };
  /** Of a grammar's file. It fails for a notation that is not read. */
  notation: { params: NamedText; progress: never; result: Notation };
  /** Which of the offered files a grammar needs: the name that it knows each by, and its place among them. */
  parts: { params: PartsRequest; progress: never; result: { name: string; place: number }[] };
  amend: { params: { grammar: GrammarSource } & Amendment; progress: never; result: TextEdit };
  model: { params: { folder?: string }; progress: number; result: string };
  learn: { params: LearningRequest; progress: LearningProgress; result: Learned };
}

export type Method = keyof Methods;

export type Call = { [M in Method]: { id: number; method: M; params: Methods[M]['params'] } }[Method];

export type Request = Call | { id: number; method: 'cancel' };

/** A call gets any number of `progress` messages, then one `result` or `error` unless it was cancelled. */
export type Reply = { id: number } & ({ progress: unknown } | { result: unknown } | { error: string });
