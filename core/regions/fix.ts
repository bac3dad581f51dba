// Repairs a text of any length, one broken region after another.
import type { Budget } from '../base/budget.ts';
import { LimitError, locate, type Diagnostic } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import type { TextEdit } from '../base/text.ts';
import type { Compiled } from '../language/compile.ts';
import { tidy } from '../language/gestures.ts';
import { settingsOf, type RepairOptions, type Settings } from '../language/options.ts';
import { complaintsOf } from '../language/verdict.ts';
import { applied } from '../splicing/edits.ts';
import { Draft } from './draft.ts';
import { excerptOf, type Excerpt, type Margins } from './excerpt.ts';
import { maskFor } from './masks.ts';
import { isFurther, Reader, type Pass } from './reader.ts';
import { movedTo, type RegionRepair } from './region-repair.ts';
import { repairsOf } from './repairs.ts';

export interface FixOptions extends Pick<RepairOptions, 'backend' | 'ranker' | 'timeout' | 'signal'> {
  /** The most token edits in one region. The default is 4. */
  radius?: number;
  /** How many repairs to list for each region. The default is 1. */
  top?: number;
}

/** A place where the parser stopped. */
export interface Region {
  diagnostic: Diagnostic;
  /** Likeliest first, and the first was made. Each is of the input, with no other region's repair. */
  repairs: RegionRepair[];
}

export interface FixResult {
  /** Whether the input was valid as it came. */
  valid: boolean;
  /** Whether `text` is valid. */
  fixed: boolean;
  text: string;
  /** Ascending and disjoint, in UTF-16 offsets into the input. Applying them gives `text`. */
  edits: TextEdit[];
  regions: Region[];
  /** Anything that did not go as planned, such as a part of the text that was not reached. */
  notes: string[];
}

const USUAL_RADIUS = 4;
/** In the order of trying. The second is for slips that crowd together, and the third for one that shows late. */
const MARGINS: Margins[] = [
  { before: 24, after: 16 },
  { before: 24, after: 1 },
  { before: 150, after: 100 },
];
/** A type is told from whole brackets. */
const MARGINS_WITH_TABLE: Margins[] = [{ before: 50, after: 50 }, ...MARGINS];
/** How many of a region's repairs are checked on the whole text, each at the cost of lexing it. */
const MOST_CHECKED = 6;

export async function fix(language: Compiled, text: string, options: FixOptions, budget: Budget): Promise<FixResult> {
  const { top = 1, radius = USUAL_RADIUS, backend, ranker, timeout } = options;
  const settings = { ...settingsOf(language, { top, radius, backend, ranker, timeout }), widest: radius };
  await settings.engine.identify();
  if (ranker === 'neural') await language.rankers.choose(ranker);
  return new Fixer(language, text, settings, budget).run();
}

class Fixer {
  private readonly draft: Draft;
  private readonly reader: Reader;
  private readonly notes = new Set<string>();

  constructor(
    private readonly language: Compiled,
    text: string,
    private readonly settings: Settings,
    private readonly budget: Budget,
  ) {
    this.draft = new Draft(text);
    this.reader = new Reader(language.grammar);
  }

  async run(): Promise<FixResult> {
    const { draft, budget } = this;
    const regions: Region[] = [];
    let pass = await this.read(draft.text);
    for (; !pass.valid; pass = await this.read(draft.text)) {
      const diagnostic = this.diagnosticOf(pass);
      const isSpent = regions.length >= LIMITS.regions.max || budget.isOverdue;
      const repairs = isSpent ? [] : await this.repairsAt(pass);
      regions.push({ diagnostic, repairs: repairs.map((each) => movedTo(each, draft.inOriginal(each.edits) ?? [])) });
      if (repairs.length > 0) {
        draft.apply(repairs[0].edits);
        continue;
      }
      const mask =
        isSpent || budget.ranOut ? undefined : await budget.finish('parse', maskFor(draft, this.reader, pass));
      if (mask) draft.apply([mask], { isMask: true });
      else {
        if (pass.unread > 0)
          this.notes.add(`${this.whyStopped(regions)} the text after line ${diagnostic.line} was not checked.`);
        break;
      }
    }
    const { original, edits } = draft;
    return {
      valid: regions.length === 0,
      fixed: regions.every(({ repairs }) => repairs.length > 0),
      text: applied(original, edits),
      edits,
      regions: regions.sort((a, b) => a.diagnostic.from - b.diagnostic.from),
      notes: [...this.notes],
    };
  }

  private whyStopped(regions: readonly Region[]): string {
    if (regions.length > LIMITS.regions.max) return `The limit is ${LIMITS.regions.max} ${LIMITS.regions.what}, so`;
    return this.budget.isOverdue ? 'Time ran out, so' : 'The parser could not pick up again, so';
  }

  private read(text: string): Promise<Pass> {
    return this.budget.finish('parse', this.reader.read(text));
  }

  private diagnosticOf(pass: Pass): Diagnostic {
    const { draft } = this;
    const [complaint] = complaintsOf(this.language.grammar, pass.snippet, pass);
    const [from, to] = [complaint.from, complaint.to].map((offset) => draft.offsetInOriginal(offset));
    return locate(draft.original, { ...complaint, from, to });
  }

  /** Their edits are of the draft. */
  private async repairsAt(pass: Pass): Promise<RegionRepair[]> {
    const { language, settings, budget } = this;
    const { grammar } = language;
    // For an empty file there is nothing to go by.
    if (pass.snippet.tokens.length === 0) return [];
    const gesture = settings.ranker === 'distance' ? undefined : await this.gestureAt(pass);
    if (gesture) return [gesture];
    const seen = new Set<string>();
    for (const margins of grammar.signatures ? MARGINS_WITH_TABLE : MARGINS) {
      if (seen.size > 0) await this.read(this.draft.text);
      const excerpt = budget.measure('regions', () => excerptOf(grammar, pass, this.reader.states, margins));
      if (seen.size === seen.add(excerpt.text).size) continue;
      const repairs = await this.repairsIn(pass, excerpt);
      // A search that was cut short may have missed the right repair.
      if (budget.ranOut) break;
      const checked = await this.checked(pass, excerpt, repairs);
      if (checked.length > 0) return checked;
    }
    return [];
  }

  /** A region that is past a limit has no repair, and the others are still tried. */
  private async repairsIn(pass: Pass, excerpt: Excerpt): Promise<RegionRepair[]> {
    try {
      const { repairs, notes } = await repairsOf(this.language, pass, excerpt, this.settings, this.budget);
      for (const note of notes) this.notes.add(note);
      return repairs;
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.notes.add(`A region is too large, with ${error.message}.`);
      return [];
    }
  }

  /** One act, such as pasting with the wrong quotes, is undone in the whole text at once. */
  private async gestureAt(pass: Pass): Promise<RegionRepair | undefined> {
    const tidied = await this.budget.finish('parse', tidy(this.language.grammar, pass.snippet, pass.errorAt));
    if (!tidied || !this.draft.inOriginal(tidied.edits)) return undefined;
    const { edits, summaries } = tidied;
    return { edits, distance: edits.length, score: 0, parts: {}, placeholders: [], summary: summaries.join(' · ') };
  }

  /** The first has to take the parser further in the whole text. So does any whose edits come before a fold. */
  private async checked(pass: Pass, excerpt: Excerpt, repairs: readonly RegionRepair[]): Promise<RegionRepair[]> {
    const kept: RegionRepair[] = [];
    let checks = 0;
    for (const repair of repairs) {
      const edits = excerpt.inSource(repair.edits);
      if (kept.length === this.settings.top) break;
      if (!edits?.length || !this.draft.inOriginal(edits)) continue;
      if (kept.length === 0 || edits[0].from < excerpt.last.from) {
        if (checks++ >= MOST_CHECKED || !isFurther(await this.read(applied(this.draft.text, edits)), pass)) continue;
      }
      kept.push(movedTo(repair, edits));
    }
    return kept;
  }
}
