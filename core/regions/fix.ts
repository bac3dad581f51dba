// Repairs a text of any length, one broken region after another.
import type { Budget } from '../base/budget.ts';
import { LimitError, locate, type Diagnostic } from '../base/errors.ts';
import { enforceLimit, LIMITS } from '../base/limits.ts';
import type { TextEdit } from '../base/text.ts';
import type { Compiled } from '../language/compile.ts';
import { doubtsAbout } from '../language/doubts.ts';
import { IncrementalRecognizer } from '../language/incremental-recognizer.ts';
import { settingsOf, type RepairOptions, type Settings } from '../language/options.ts';
import { isSure, repairRegion, withChances, type Repair } from '../language/region.ts';
import type { Request } from '../language/search.ts';
import { asItStands, gestureIn, through } from '../language/variants.ts';
import { complaintsOf, errorOffsetOf, judge, type Pass } from '../language/verdict.ts';
import { lex } from '../lexing/lexer.ts';
import { applied, Revision, type Change } from '../splicing/edits.ts';
import { excerptOf, statementsAround, type Margins } from './excerpt.ts';
import { ExcerptInFile, shortfallOf } from './file-context.ts';
import { maskFor } from './masks.ts';
import { States } from './states.ts';

export interface FixOptions extends Pick<RepairOptions, 'backend' | 'ranker' | 'stubs' | 'timeout' | 'signal'> {
  /** The most token edits in one region. By default, a region that is more than 4 from valid gets no repair. */
  radius?: number;
  /** How many repairs to list for each region. The default is 1. */
  top?: number;
  /** Makes only the repairs that are sure. The others are still listed. */
  sure?: boolean;
}

/** A repair without its whole text. Its placeholders are spans of the text that its edits alone give. */
export type RegionRepair = Omit<Repair, 'text' | 'tokens'>;

/** A place where the parser failed. */
export interface Region {
  diagnostic: Diagnostic;
  /** Whether the first repair can be made without a look. False if there is none. */
  sure: boolean;
  /** Likeliest first. Each is of the input, with no other region's repair. */
  repairs: RegionRepair[];
}

export interface FixResult {
  /** Whether the input was valid as it came. */
  valid: boolean;
  /** Whether `text` is valid. */
  fixed: boolean;
  text: string;
  /** The first repair of each region. Ascending and disjoint, in UTF-16 offsets into the input. */
  edits: TextEdit[];
  regions: Region[];
  /** Anything that did not go as planned, such as a part of the text that was not reached. */
  notes: string[];
  /** Why the grammar's own tool may judge the text otherwise, as where it has code that is not run. */
  doubts: string[];
}

/** A text of up to this many tokens is first tried as one region, just as `repair` would. */
export const LONGEST_SNIPPET = 200;
const FARTHEST = 4;
/** In the order of trying. The second is for errors that crowd together, and the third for one that shows late. */
const MARGINS: Margins[] = [
  { before: 40, after: 30 },
  { before: 24, after: 1 },
  { before: 150, after: 100 },
];

export async function fix(
  compiled: Compiled,
  text: string,
  options: FixOptions,
  budget: Budget,
  observe?: (ranked: Parameters<NonNullable<Settings['observe']>>[0], inFile: (change: Change) => Change) => void,
): Promise<FixResult> {
  const { top = 1, radius, backend, ranker, stubs, timeout } = options;
  const settings: Settings = {
    ...settingsOf(compiled, { top, radius, backend, ranker, stubs, timeout }),
    ...{
      radius: undefined,
      widest: radius ?? LIMITS.radius.max,
      farthest: radius ?? Math.max(FARTHEST, compiled.grammar.syntax.radius ?? 0),
    },
    mayVary: ranker !== 'distance' && radius !== 0,
  };
  await settings.engine.identify();
  const language = stubs ? compiled.withStubs() : compiled;
  if (ranker === 'neural') await language.rankers.choose(ranker);
  const { regions, isFinished, notes, doubts } = await new Fixer(language, text, settings, budget, observe).run();
  const made = regions.filter(({ repairs, sure }) => repairs.length > 0 && (sure || !options.sure));
  const revision = Revision.of(
    text,
    made.flatMap(({ repairs }) => repairs[0].edits).sort((a, b) => a.from - b.from),
  );
  return {
    valid: regions.length === 0,
    fixed: isFinished && made.length === regions.length,
    text: revision.text,
    edits: revision.edits,
    regions: regions.sort((a, b) => a.diagnostic.from - b.diagnostic.from),
    notes,
    doubts,
  };
}

class Fixer {
  /** The text with each region's first repair, and without the lines of those that have none. */
  private draft: Revision;
  private readonly recognizer: IncrementalRecognizer;
  private readonly notes = new Set<string>();

  constructor(
    private readonly language: Compiled,
    text: string,
    private readonly settings: Settings,
    private readonly budget: Budget,
    private readonly observe: Parameters<typeof fix>[4],
  ) {
    this.draft = Revision.of(text);
    this.recognizer = new IncrementalRecognizer(language.grammar);
  }

  async run(): Promise<{ regions: Region[]; isFinished: boolean; notes: string[]; doubts: string[] }> {
    const { budget, recognizer } = this;
    const [{ grammar }, regions, doubts] = [this.language, [] as Region[], new Set<string>()];
    const isBeyondDoubt = async (pass: Pass) =>
      (await budget.finish('parse', doubtsAbout(grammar, pass))).map((doubt) => doubts.add(doubt)).length === 0;
    let pass = await this.read(this.draft.text);
    for (; !pass.valid; pass = await this.read(this.draft.text)) {
      const { draft } = this;
      const [complaint] = complaintsOf(grammar, pass, recognizer.parser);
      const [from, to] = [complaint.from, complaint.to].map((offset) => draft.offsetInOriginal(offset));
      const diagnostic = locate(draft.original, { ...complaint, from, to });
      const isSpent = regions.length >= LIMITS.regions.max || budget.isOverdue;
      const repairs = isSpent ? [] : await this.repairsAt(pass);
      regions.push({
        diagnostic,
        sure: (await isBeyondDoubt(pass)) && isSure(repairs),
        repairs: repairs.map((each) => ({ ...each, ...draft.rebased(each) })),
      });
      const edits =
        repairs.at(0)?.edits ??
        (isSpent || budget.ranOut ? undefined : await budget.finish('parse', maskFor(draft, recognizer, pass)));
      if (!edits) {
        if (errorOffsetOf(pass) < draft.text.length)
          this.notes.add(`${this.whyStopped(regions)} the text after line ${diagnostic.line} was not checked.`);
        break;
      }
      this.draft = draft.with(edits);
    }
    if (pass.valid) await isBeyondDoubt(pass);
    return { regions, isFinished: pass.valid, notes: [...this.notes], doubts: [...doubts] };
  }

  private whyStopped(regions: readonly Region[]): string {
    if (regions.length > LIMITS.regions.max) return `The limit is ${LIMITS.regions.max} ${LIMITS.regions.what}, so`;
    return this.budget.isOverdue ? 'Time ran out, so' : 'The parser could not pick up again, so';
  }

  private read(text: string): Promise<Pass> {
    return this.budget.finish('parse', this.recognizer.read(text));
  }

  /** Their edits are of the draft. */
  private async repairsAt(pass: Pass): Promise<RegionRepair[]> {
    // For an empty file there is nothing to go by.
    if (pass.snippet.tokens.length === 0) return [];
    const { language, settings, budget } = this;
    const { ranker, note } = await budget.exemptWait(() => language.rankers.choose(settings.ranker));
    if (note !== undefined) this.notes.add(note);
    for await (const attempt of this.attemptsAt(
      { grammar: language.grammar, ranker, settings, budget, breadth: 1 },
      pass,
    )) {
      const repairs = await attempt().catch((error: unknown) => {
        // A region that is past a limit has no repair, and the others are still tried.
        if (!(error instanceof LimitError)) throw error;
        this.notes.add(`A region is too large, with ${error.message}.`);
        return [];
      });
      // A search that ran out of time may have missed the right repair.
      if (budget.ranOut) break;
      const [first] = repairs;
      if (!first || !this.canChange(first)) continue;
      if (shortfallOf(await this.read(applied(pass.snippet.text, first.edits))) < shortfallOf(pass))
        return repairs.filter(this.canChange).map(({ text, tokens, ...repair }) => repair);
    }
    return [];
  }

  /** The ways to cut out a region, in the order of trying: the whole text, its gestures alone, then each excerpt. */
  private async *attemptsAt(request: Request, pass: Pass): AsyncGenerator<() => Promise<Repair[]>> {
    const [{ grammar, settings, budget }, { snippet }] = [request, pass];
    const seen = new Set<string>();
    if (snippet.tokens.length <= LONGEST_SNIPPET && seen.add(snippet.text)) yield () => this.repairsOf(request, pass);
    const gesture = settings.mayVary ? await budget.finish('variants', gestureIn(grammar, pass)) : undefined;
    if (gesture) {
      const undone = asItStands(grammar, lex(grammar, applied(snippet.text, gesture.edits)));
      yield async () => (await withChances(request, snippet, [through(grammar, snippet, gesture, undone)])).list;
    }
    for (const margins of [undefined, ...MARGINS]) {
      await this.read(snippet.text);
      const excerpt = budget.measure('regions', () =>
        margins
          ? excerptOf(grammar, pass, new States(grammar, this.recognizer.parser), margins)
          : statementsAround(grammar, pass),
      );
      if (!excerpt) continue;
      const file = new ExcerptInFile(grammar, this.recognizer, pass, excerpt, this.canChange);
      if (seen.size === seen.add(file.excerptText).size) continue;
      yield async () => {
        const cut = lex(grammar, file.excerptText);
        enforceLimit('tokens', cut.tokens.length);
        const own = await budget.finish('parse', judge(grammar, cut));
        return own.valid
          ? []
          : this.repairsOf({ ...request, isExcerpt: true, isCutShort: excerpt.isCutShort }, own, file);
      };
    }
  }

  private async repairsOf(request: Request, pass: Pass, file?: ExcerptInFile): Promise<Repair[]> {
    const inFile = (change: Change) => file?.inFile(change) ?? change;
    const settings: Settings = { ...request.settings, observe: (ranked) => this.observe?.(ranked, inFile) };
    const { list, notes } = await repairRegion({ ...request, settings }, pass, file);
    for (const note of notes) this.notes.add(note);
    return list.map((each) => ({ ...each, ...inFile(each) }));
  }

  /** A repair may not undo a part of an earlier one. */
  private readonly canChange = ({ edits }: Change): boolean => !edits.some((edit) => this.draft.clashes(edit));
}
