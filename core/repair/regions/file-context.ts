// What a file knows of an excerpt's repairs: where their edits go, and how far the parser then gets.
import type { Work } from '../../base/budget.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { textAround, type Surroundings } from '../source/source.ts';
import { IncrementalRecognizer } from '../verify/incremental-recognizer.ts';
import type { FileContext, Outlook } from '../verify/outlook.ts';
import { errorOffsetOf, reachesEnd, type Pass } from '../verify/verdict.ts';
import { applied, Revision, type Change } from '../../base/edits.ts';
import { endAfter, type Excerpt } from './excerpt.ts';
import { removalOf, shortfallOf, type Reader, type Window } from './reader.ts';
import { fingerprintOf } from './states.ts';

/** A repair is tried on this many tokens past the error. The whole file is read once for each state that it leaves. */
const TRIAL = 250;

export class ExcerptInFile implements FileContext {
  readonly excerptText: string;
  readonly surroundings: Surroundings;
  private readonly folded: Revision;
  private readonly trial: { recognizer: IncrementalRecognizer; text: string; beyond: number };
  private readonly shortfalls = new Map<string, number>();

  /** `pass` is of the window, and so are the edits that `canChange` is asked of. */
  constructor(
    grammar: Grammar,
    private readonly reader: Reader,
    private readonly window: Window,
    pass: Pass,
    private readonly excerpt: Excerpt,
    private readonly canChange: (change: Change) => boolean,
  ) {
    const { snippet, errorAt } = pass;
    const { text } = snippet;
    this.folded = Revision.of(text, removalOf(excerpt.folds));
    const errorOffset = errorOffsetOf(pass);
    const around = textAround(window.cut.original, window.cut.offsetInOriginal(errorOffset));
    this.surroundings = { snippet, errorOffset, text: around };
    const upTo = (end: number) => this.folded.text.slice(0, this.folded.offsetInText(end));
    const trialEnd = Math.max(endAfter(grammar, snippet, errorAt, TRIAL), excerpt.end);
    this.excerptText = upTo(excerpt.end);
    this.trial = {
      recognizer: new IncrementalRecognizer(grammar),
      text: upTo(trialEnd),
      beyond: text.length - trialEnd + window.rest,
    };
  }

  inWindow(change: Change): Change {
    return this.folded.rebased(change);
  }

  *outlookOf(change: Change): Work<Outlook | undefined> {
    const { trial, folded, window } = this;
    // An edit that touches a fold was made for neighbours that it does not have.
    if (change.edits.some(({ from, to }) => folded.clashes({ from: Math.max(from - 1, 0), to: to + 1 })))
      return undefined;
    const inWindow = this.inWindow(change);
    if (inWindow.edits.length === 0 || !this.canChange(inWindow)) return undefined;
    const tried = yield* trial.recognizer.read(applied(trial.text, change.edits));
    const last = Math.min(
      tried.errorAt,
      tried.snippet.tokens.findLastIndex(({ isLayout }) => !isLayout),
    );
    const column = Math.max(last - 1, 0);
    const state = `${shortfallOf(tried)} ${tried.snippet.word[column]} ${fingerprintOf(trial.recognizer.parser, column)}`;
    // After an edit, a fold may no longer be something that the parser can pass over.
    const key = inWindow.edits[0].from < (this.excerpt.folds.at(-1)?.to ?? 0) ? JSON.stringify(inWindow.edits) : state;
    const shortfall = reachesEnd(tried)
      ? (this.shortfalls.get(key) ??
        (yield* this.reader.read(applied(window.cut.original, window.cut.rebased(inWindow).edits))).shortfall)
      : shortfallOf(tried) + trial.beyond;
    this.shortfalls.set(key, shortfall);
    return shortfall < window.shortfall ? { shortfall, state } : undefined;
  }
}
