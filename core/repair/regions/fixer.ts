// Goes through a text from error to error, and finds the repairs of each.
import type { Budget } from '../../base/budget.ts';
import { applied, Revision, type Change } from '../../base/edits.ts';
import { LimitError, type Diagnostic, type Problem } from '../../base/errors.ts';
import { enforceLimit, LIMITS } from '../../base/limits.ts';
import { positionsIn, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { foldsInTokens } from '../../lexer/token-folds.ts';
import { gestureIn } from '../propose/habits/gestures.ts';
import { repairRegion, withChances } from '../region.ts';
import type { Request, Settings } from '../request.ts';
import type { Repair } from '../result.ts';
import type { Rankers } from '../channel/rankers.ts';
import { withSecondOpinion } from '../score/second-opinion.ts';
import { surenessInCompany, type JudgedRegion } from '../sure/company.ts';
import { surenessOf, type Sureness } from '../sure/sureness.ts';
import { doubtsAbout } from '../verify/doubts.ts';
import { complaintsOf, judge, type Pass } from '../verify/verdict.ts';
import { excerptOf, foldedFurther, statementsAround, type Margins } from './excerpt.ts';
import { ExcerptInFile } from './file-context.ts';
import { maskFor } from './masks.ts';
import { Recent } from './memory.ts';
import { Reader, type Stride, type Window } from './reader.ts';
import { States } from './states.ts';

/** A repair without its whole text. Its placeholders are spans of the text that its edits alone give. */
export type RegionRepair = Omit<Repair, 'text' | 'tokens'>;

/** A place where the parser failed. */
export interface Region extends Sureness {
  diagnostic: Diagnostic;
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
  sureness: Sureness;
  doubts: string[];
}

/** A region, in the offsets of the input. */
interface Visit extends Finding, JudgedRegion {
  /** Set if the parser cannot be taken past it. */
  stopsAt?: number;
}

/** For one text, language and set of options. An edit leaves most of it true. */
export class Memory {
  strides = new Recent<Stride>();
  findings = new Recent<Finding>();
  private context = '';

  /** What a text declares can change how any part of it is read. */
  keepOnlyFor({ context }: Grammar): void {
    const key = context ? `${context.key} ${context.doubts.map(({ reason }) => reason).join()}` : '';
    if (key === this.context) return;
    this.context = key;
    this.strides = new Recent();
    this.findings = new Recent();
  }
}

export interface Fixed {
  regions: Region[];
  /** By region, the edits that took the parser past it: its first repair, or else the removal of its lines. */
  mends: TextEdit[][];
  /** The text with them all. */
  draft: Revision;
  /** Whether that is valid. */
  isFinished: boolean;
  notes: string[];
  doubts: string[];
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
    private readonly language: { grammar: Grammar; rankers: Rankers },
    text: string,
    private readonly settings: Settings,
    private readonly budget: Budget,
    private readonly hooks: Hooks,
  ) {
    this.draft = Revision.of(text);
    this.memory = hooks.memory ?? new Memory();
    this.memory.keepOnlyFor(language.grammar);
    this.reader = new Reader(language.grammar, this.memory.strides);
  }

  async run(): Promise<Fixed> {
    const { original } = this.draft;
    const visits: Visit[] = [];
    let window = await this.read(original);
    while (window.shortfall >= 0) {
      const visit = await this.visit(window, visits.length >= LIMITS.regions.max || this.budget.isOverdue);
      visits.push(visit);
      if (visit.stopsAt !== undefined) break;
      window = await this.read(this.draft.text);
    }
    const isFinished = window.shortfall < 0;
    const doubts = visits.flatMap((visit) => visit.doubts);
    if (isFinished) doubts.push(...(await this.doubtsAbout(await this.passOf(window))));
    this.memory.strides.endTurn();
    this.memory.findings.endTurn();

    const checked = visits.at(-1)?.stopsAt ?? original.length;
    const surenesses = surenessInCompany(original.slice(0, checked), visits);
    const positionOf = positionsIn(original);
    const regions = visits.map(({ complaint, repairs }, at) => ({
      diagnostic: { ...complaint, ...positionOf(complaint.from) },
      ...surenesses[at],
      repairs,
    }));
    if (checked < original.length) {
      const line = regions.at(-1)?.diagnostic.line;
      this.notes.add(`${this.whyStopped(visits.length)} the text after line ${line} was not checked.`);
    }
    const mends = visits.map(({ edits }) => [...edits]);
    return { regions, mends, draft: this.draft, isFinished, notes: [...this.notes], doubts: [...new Set(doubts)] };
  }

  /** Finds the repairs of a window's error, and takes the draft past it. With `isSpent`, it only tells the error. */
  private async visit(first: Window, isSpent: boolean): Promise<Visit> {
    const { budget, reader, draft } = this;
    const [window, finding] = await this.findingIn(first, isSpent);
    const inOriginal = (offset: number) => draft.offsetInOriginal(window.cut.offsetInOriginal(offset));
    const { from, to } = finding.complaint;
    const complaint = { ...finding.complaint, from: inOriginal(from), to: inOriginal(to) };
    this.hooks.onProgress?.(complaint.from / draft.original.length);
    const inDraft = finding.repairs.map((each) => ({ ...each, ...window.cut.rebased(each) }));
    const repairs = inDraft.map((each) => ({ ...each, ...draft.rebased(each) }));
    const visit = { ...finding, complaint, repairs };
    if (repairs.length > 0) {
      this.draft = draft.with(inDraft[0].edits);
      return { ...visit, edits: repairs[0].edits };
    }

    const errorOffset = await budget.finish('parse', reader.errorOffsetIn(first));
    const canGoOn = !isSpent && !budget.ranOut;
    const mask = canGoOn ? await budget.finish('parse', maskFor(draft, reader, errorOffset)) : undefined;
    if (!mask) return { ...visit, edits: [], stopsAt: draft.offsetInOriginal(errorOffset) };
    this.draft = draft.with(mask);
    return { ...visit, edits: draft.rebased({ edits: mask, placeholders: [] }).edits };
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
    const doubts = await this.doubtsAbout(pass);
    const repairs = isSpent ? [] : await this.repairsAt(window, pass);
    const circumstances = { isInDoubt: doubts.length > 0, guessedEncoding: settings.guessedEncoding };
    const sureness = surenessOf(grammar, pass, repairs.at(0), circumstances);
    const finding = { complaint, doubts, repairs, sureness };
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
      { grammar: language.grammar, ranker, tables: language.rankers.tables(), settings, budget, breadth: 1 },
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
      if (!settings.scorer) return list;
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
    const inTokens = foldsInTokens(grammar, snippet);
    if (isWhole && inTokens.length === 0 && snippet.tokens.length <= LONGEST_SNIPPET) {
      seen.add(snippet.text);
      yield () => this.repairsOf(request, window, pass);
    }
    const gesture = settings.mayVary ? await budget.finish('variants', gestureIn(grammar, pass)) : undefined;
    if (gesture)
      yield async () => (await withChances(request, snippet, [{ ...gesture, explanations: [gesture] }])).list;
    for (const margins of [undefined, ...MARGINS]) {
      await this.passOf(window);
      const excerpt = budget.measure('regions', () =>
        margins
          ? excerptOf(grammar, pass, new States(grammar, this.reader.recognizer.parser), margins)
          : statementsAround(grammar, pass),
      );
      if (!excerpt) continue;
      const file = new ExcerptInFile(grammar, this.reader, window, pass, foldedFurther(excerpt, inTokens), (change) =>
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
