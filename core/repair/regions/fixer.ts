// Goes through a text from error to error, and finds the repairs of each.
import type { Budget } from '../../base/budget.ts';
import { LimitError, type Diagnostic, type Problem } from '../../base/errors.ts';
import { enforceLimit, LIMITS } from '../../base/limits.ts';
import { positionsIn } from '../../base/text.ts';
import type { Compiled } from '../../language/compile.ts';
import { doubtsAbout } from '../verify/doubts.ts';
import type { Settings } from '../options.ts';
import { isSure, repairRegion, withChances, type Repair } from '../region.ts';
import type { Request } from '../propose/search.ts';
import { withSecondOpinion } from '../score/second-opinion.ts';
import { asItStands, gestureIn, through } from '../propose/variants.ts';
import { complaintsOf, judge, type Pass } from '../verify/verdict.ts';
import { lex } from '../../lexer/lexer.ts';
import { applied, Revision, type Change } from '../../base/edits.ts';
import { excerptOf, statementsAround, type Margins } from './excerpt.ts';
import { ExcerptInFile } from './file-context.ts';
import { maskFor } from './masks.ts';
import { Recent } from './memory.ts';
import { Reader, type Stride, type Window } from './reader.ts';
import { States } from './states.ts';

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

/** A text of up to this many tokens is first tried as one region, just as `repair` would. */
export const LONGEST_SNIPPET = 200;
/** In the order of trying. The second is for errors that crowd together, and the third for one that shows late. */
const MARGINS: Margins[] = [
  { before: 40, after: 30 },
  { before: 24, after: 1 },
  { before: 150, after: 100 },
];

/** A region, in the offsets of its window. */
interface Finding {
  complaint: Problem;
  repairs: RegionRepair[];
  doubts: string[];
}

/** For one text, language and set of options. An edit leaves most of it true. */
export class Memory {
  readonly strides = new Recent<Stride>();
  readonly findings = new Recent<Finding>();
}

export interface Hooks {
  memory?: Memory;
  /** Told how much of the text has been passed, from 0 to 1, at each error. */
  onProgress?(share: number): void;
  observe?(ranked: Parameters<NonNullable<Settings['observe']>>[0], inFile: (change: Change) => Change): void;
}

export class Fixer {
  /** The text with each region's first repair, and without the lines of those that have none. */
  private draft: Revision;
  private readonly reader: Reader;
  private readonly memory: Memory;
  private readonly notes = new Set<string>();

  constructor(
    private readonly language: Compiled,
    text: string,
    private readonly settings: Settings,
    private readonly budget: Budget,
    private readonly hooks: Hooks,
  ) {
    this.draft = Revision.of(text);
    this.memory = hooks.memory ?? new Memory();
    this.reader = new Reader(language.grammar, this.memory.strides);
  }

  async run(): Promise<{ regions: Region[]; isFinished: boolean; notes: string[]; doubts: string[] }> {
    const { budget, reader, memory } = this;
    const found = [] as (Omit<Region, 'diagnostic'> & { problem: Problem })[];
    const doubts = [] as string[];
    let window = await this.read(this.draft.text);
    let isCutOff = false;
    for (; window.shortfall >= 0; window = await this.read(this.draft.text)) {
      const { draft } = this;
      const isSpent = found.length >= LIMITS.regions.max || budget.isOverdue;
      const [{ cut }, { complaint, ...own }] = await this.findingIn(window, isSpent);
      const [from, to] = [complaint.from, complaint.to].map((offset) =>
        draft.offsetInOriginal(cut.offsetInOriginal(offset)),
      );
      const repairs = own.repairs.map((each) => ({ ...each, ...cut.rebased(each) }));
      doubts.push(...own.doubts);
      this.hooks.onProgress?.(from / draft.original.length);
      found.push({
        problem: { ...complaint, from, to },
        sure: own.doubts.length === 0 && isSure(repairs),
        repairs: repairs.map((each) => ({ ...each, ...draft.rebased(each) })),
      });
      let edits = repairs.at(0)?.edits;
      if (!edits) {
        const errorOffset = await budget.finish('parse', reader.errorOffsetIn(window));
        if (!isSpent && !budget.ranOut) edits = await budget.finish('parse', maskFor(draft, reader, errorOffset));
        isCutOff = !edits && errorOffset < draft.text.length;
        if (!edits) break;
      }
      this.draft = draft.with(edits);
    }
    const isFinished = window.shortfall < 0;
    if (isFinished) doubts.push(...(await this.doubtsAbout(await this.passOf(window))));
    const positionOf = positionsIn(this.draft.original);
    const diagnostics = found.map(({ problem }) => ({ ...problem, ...positionOf(problem.from) }));
    if (isCutOff)
      this.notes.add(
        `${this.whyStopped(found.length)} the text after line ${diagnostics.at(-1)?.line} was not checked.`,
      );
    memory.strides.endTurn();
    memory.findings.endTurn();
    const regions = found.map(({ sure, repairs }, at) => ({ diagnostic: diagnostics[at], sure, repairs }));
    return { regions, isFinished, notes: [...this.notes], doubts: [...new Set(doubts)] };
  }

  private whyStopped(regionCount: number): string {
    if (regionCount > LIMITS.regions.max) return `The limit is ${LIMITS.regions.max} ${LIMITS.regions.what}, so`;
    return this.budget.isOverdue ? 'Time ran out, so' : 'The parser could not pick up again, so';
  }

  private read(text: string): Promise<Window> {
    return this.budget.finish('parse', this.reader.read(text));
  }

  /** It also leaves the parser at the window's error. */
  private passOf({ text }: Window): Promise<Pass> {
    return this.budget.finish('parse', this.reader.recognizer.read(text));
  }

  private doubtsAbout(pass: Pass): Promise<string[]> {
    return this.budget.finish('parse', doubtsAbout(this.language.grammar, pass));
  }

  /** A gesture is undone in all of a text at once, so the window may grow to the whole. */
  private async findingIn(window: Window, isSpent: boolean): Promise<[Window, Finding]> {
    const { budget, reader, memory, settings } = this;
    const { grammar } = this.language;
    const { text } = this.draft;
    const known = memory.findings.get(window.text);
    if (known && (known.repairs.length === 0 || (await this.helps(window, known.repairs[0])))) return [window, known];
    const canGrow =
      !isSpent && settings.mayVary && window.text.length < text.length && text.length <= LIMITS.textLength.max;
    if (canGrow && (await budget.finish('variants', gestureIn(grammar, await this.passOf(window)))))
      window = await budget.finish('parse', reader.readWhole(text));
    const pass = await this.passOf(window);
    const [complaint] = complaintsOf(grammar, pass, reader.recognizer.parser);
    const finding = {
      complaint,
      doubts: await this.doubtsAbout(pass),
      repairs: isSpent ? [] : await this.repairsAt(window, pass),
    };
    if (this.hooks.memory && window.text.length < text.length && !isSpent && !budget.ranOut)
      memory.findings.set(window.text, finding);
    return [window, finding];
  }

  /** Their edits are of the window. */
  private async repairsAt(window: Window, pass: Pass): Promise<RegionRepair[]> {
    // For an empty file there is nothing to go by.
    if (pass.snippet.tokens.length === 0) return [];
    const { language, settings, budget } = this;
    const { ranker, note } = await budget.exemptWait(() => language.rankers.choose(settings.ranker));
    if (note !== undefined) this.notes.add(note);
    for await (const attempt of this.attemptsAt(
      { grammar: language.grammar, ranker, settings, budget, breadth: 1 },
      window,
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
      if (repairs.length === 0 || !(await this.helps(window, repairs[0]))) continue;
      const list = repairs.filter((each) => this.canChange(window, each)).map(({ text, tokens, ...repair }) => repair);
      if (!settings.scorer || isSure(list)) return list;
      const judged = await withSecondOpinion(language.grammar, pass.snippet, list, settings.scorer, budget);
      return (await this.helps(window, judged[0])) ? judged : list;
    }
    return [];
  }

  /** The ways to cut out a region, in the order of trying: the whole text, its gestures alone, then each excerpt. */
  private async *attemptsAt(request: Request, window: Window, pass: Pass): AsyncGenerator<() => Promise<Repair[]>> {
    const { grammar, settings, budget } = request;
    const { snippet } = pass;
    const seen = new Set<string>();
    const isWhole = window.text.length === this.draft.text.length;
    if (isWhole && snippet.tokens.length <= LONGEST_SNIPPET && seen.add(snippet.text))
      yield () => this.repairsOf(request, window, pass);
    const gesture = settings.mayVary ? await budget.finish('variants', gestureIn(grammar, pass)) : undefined;
    if (gesture) {
      const undone = asItStands(grammar, lex(grammar, applied(snippet.text, gesture.edits)));
      yield async () => (await withChances(request, snippet, [through(grammar, snippet, gesture, undone)])).list;
    }
    for (const margins of [undefined, ...MARGINS]) {
      await this.passOf(window);
      const excerpt = budget.measure('regions', () =>
        margins
          ? excerptOf(grammar, pass, new States(grammar, this.reader.recognizer.parser), margins)
          : statementsAround(grammar, pass),
      );
      if (!excerpt) continue;
      const file = new ExcerptInFile(grammar, this.reader, window, pass, excerpt, (change) =>
        this.canChange(window, change),
      );
      const key = file.excerptText;
      if (seen.has(key)) continue;
      seen.add(key);
      yield async () => {
        const cut = lex(grammar, file.excerptText);
        enforceLimit('tokens', cut.tokens.length);
        const own = await budget.finish('parse', judge(grammar, cut));
        return own.valid
          ? []
          : this.repairsOf({ ...request, isExcerpt: true, isCutShort: excerpt.isCutShort }, window, own, file);
      };
    }
  }

  private async repairsOf(request: Request, { cut }: Window, pass: Pass, file?: ExcerptInFile): Promise<Repair[]> {
    const inWindow = (change: Change) => file?.inWindow(change) ?? change;
    const settings: Settings = {
      ...request.settings,
      observe: (ranked) => this.hooks.observe?.(ranked, (change) => cut.rebased(inWindow(change))),
    };
    const { list, notes } = await repairRegion({ ...request, settings }, pass, file);
    for (const note of notes) this.notes.add(note);
    return list.map((each) => ({ ...each, ...inWindow(each) }));
  }

  private async helps(window: Window, repair: Change): Promise<boolean> {
    if (!this.canChange(window, repair)) return false;
    return (await this.read(applied(this.draft.text, window.cut.rebased(repair).edits))).shortfall < window.shortfall;
  }

  /** A repair may not undo a part of an earlier one, nor touch what the window leaves out. */
  private canChange({ text, cut, rest }: Window, change: Change): boolean {
    if (change.edits.some((edit) => cut.clashes(edit) || (rest > 0 && edit.to === text.length))) return false;
    return !cut.rebased(change).edits.some((edit) => this.draft.clashes(edit));
  }
}
