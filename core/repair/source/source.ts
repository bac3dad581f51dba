// The source: how much likelier a repaired text is than the typed one. It knows nothing of how the repair was found.
import { cachedPer, getOrAdd, lazy } from '../../base/collections.ts';
import { isWordLike, sharedEnds, wordsIn, type Span, type TextEdit } from '../../base/text.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { bracketSidesOf, matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import type { Snippet } from '../../lexer/token.ts';
import { joined } from '../differences.ts';
import { marksOf } from '../marks.ts';
import { isQuote } from '../quotes.ts';
import { addTo, sumOf, type Features } from '../score/features.ts';
import { SOURCE } from '../tuning.ts';
import { GramCounts } from './counts.ts';
import { Indents } from './indents.ts';
import { LetterPairs, Letters } from './letters.ts';
import { unlikeItemsIn } from './likeness.ts';
import { misalignedIn } from './misalignment.ts';
import { Mixture } from './mixture.ts';
import { CONTEXT, indexAt, kindsOf, lettersOf, shapesOf, type Reading } from './symbols.ts';
import type { GramTable } from './table.ts';
import { stringsIn, unpairedInStringsOf } from './strings.ts';
import { Vocabulary } from './vocabulary.ts';

/** What was learned from valid texts: those of one language, or code in general. */
export interface Tables {
  letters: GramTable;
  shapes: GramTable;
}

/** The text to learn from: the snippet itself, or more of the file that it is cut from. */
export interface Surroundings {
  /** As much of it as was lexed, and where the error is in that. */
  snippet: Snippet;
  errorOffset: number;
  /** The characters on each side of the error. */
  text: string;
}

type Tally = Record<
  'marks' | 'pairs' | 'loneBrackets' | 'misaligned' | 'unlike' | 'unpaired' | 'comments' | 'lone' | 'known',
  number
>;

export function textAround(text: string, offset: number): string {
  return text.slice(Math.max(offset - SOURCE.learned, 0), offset + SOURCE.learned);
}

/** A snippet's shapes, with what stands in its strings and comments told apart from its code. */
export function shapesIn(grammar: Grammar, snippet: Snippet): Reading {
  const { text, skipped } = snippet;
  const enclosed = stringsIn(grammar, snippet);
  const comments = commentsIn({ text, skipped });
  return shapesOf(text, comments.length > 0 ? [...enclosed, ...comments].sort((a, b) => a.from - b.from) : enclosed);
}

function commentsIn({ text, skipped }: Pick<Snippet, 'text' | 'skipped'>): Span[] {
  return skipped.filter(({ from }) => text[from].trim() !== '');
}

const pairsOf = cachedPer((tables: readonly Tables[]) => new LetterPairs(tables.map(({ letters }) => letters)));

export class Source {
  private readonly letterCounts = lazy(() => countsOf(lettersOf(this.around.text).symbols));
  private readonly letters = new Map<string, Letters>();
  private readonly indents = lazy(() => new Indents(this.around.text));
  readonly vocabulary = lazy(() => new Vocabulary(this.grammar, this.around.text));
  private readonly shapes = lazy(() =>
    this.mixtureOf(
      (snippet) => shapesIn(this.grammar, snippet),
      this.tables.map(({ shapes }) => shapes),
    ),
  );
  private readonly kinds = lazy(() => this.mixtureOf(kindsOf, []));
  /** From 0 to 1: how much of an excerpt's words the rest of its file has too. */
  readonly familiarity = lazy(() => this.vocabulary().shareKnownBeyond(this.typed.text));
  private readonly typedTally = lazy(() => this.tallyOf(this.typed));
  /** Most edits turn up in several repairs, and most texts in several explanations. */
  private readonly ofEdits = new Map<string, Features>();
  private readonly ofTexts = new Map<string, Features>();

  constructor(
    private readonly grammar: Grammar,
    private readonly tables: readonly Tables[],
    private readonly typed: Snippet,
    private readonly around: Surroundings,
    /** The text's own n-gram of tokens adds nothing to a learned one. */
    private readonly readsKinds: boolean,
  ) {}

  /** Of the typed text, or of one that is partly repaired. */
  lettersOf(text: string): Letters {
    const tables = this.tables.map(({ letters }) => letters);
    return getOrAdd(
      this.letters,
      text,
      () => new Letters(text, this.letterCounts(), tables, pairsOf(this.tables), text === this.typed.text),
    );
  }

  /** In nats, what some edits of any draft gain by their letters and margins. That needs no lexer. */
  hopeOf(text: string, edits: readonly TextEdit[]): number {
    let hope = 0;
    for (const edit of edits.length > 1 ? joined(text, edits, CONTEXT) : edits)
      hope += this.lettersOf(text).gainOf(edit) + this.indents().gainOf(text, edit);
    return hope;
  }

  /** The features that look no further than the edits' neighbours. */
  localFeaturesOf(edits: readonly TextEdit[]): Features {
    const all = joined(this.typed.text, edits, CONTEXT).map((edit) => this.featuresOfEdit(edit));
    return all.length === 1 ? all[0] : all.reduce((sum, each) => sumOf(sum, each), {});
  }

  /** `edits` make the repaired text of the typed one. */
  featuresOf(repaired: Snippet, edits: readonly TextEdit[]): Features {
    return getOrAdd(this.ofTexts, repaired.text, () => {
      const features = { ...this.localFeaturesOf(edits) };
      features.shapes = this.shapes().gainTo(shapesIn(this.grammar, repaired), edits);
      addTo(features, 'familiarLetters', this.familiarity() * (features.letters ?? 0));
      addTo(features, 'familiarShapes', this.familiarity() * features.shapes);
      if (this.readsKinds) features.kinds = this.kinds().gainTo(kindsOf(repaired), edits);
      const before = this.typedTally();
      const after = this.tallyOf(repaired);
      features.alignment = before.misaligned - after.misaligned;
      features.likeness = before.unlike - after.unlike;
      features.unpaired = before.unpaired - after.unpaired;
      const partnered = Math.min(after.pairs - before.pairs, before.loneBrackets - after.loneBrackets);
      features.partnered = Math.max(partnered, 0);
      features.comments = Math.sign(after.comments - before.comments);
      // One mark less may be two that were joined.
      features.enclosed = Math.log(Math.max(before.marks - after.marks + this.signsAddedBy(edits), 1));
      // A name that is dropped or made up is the channel's to price.
      if (edits.every((edit) => changedLettersOf(this.typed.text, edit).every((count) => count === 0))) {
        features.loneNames = Math.asinh(after.lone - before.lone);
        features.knownNames = Math.asinh(after.known - before.known);
      }
      return features;
    });
  }

  /** Less those that they remove. A quote is no sign. */
  private signsAddedBy(edits: readonly TextEdit[]): number {
    const signsIn = (piece: string) =>
      [...piece].filter((each) => each.trim() && !isWordLike(each) && !isQuote(each)).length;
    return edits.reduce(
      (sum, { from, to, insert }) => sum + signsIn(insert) - signsIn(this.typed.text.slice(from, to)),
      0,
    );
  }

  private featuresOfEdit(edit: TextEdit): Features {
    const { text } = this.typed;
    return getOrAdd(this.ofEdits, `${edit.from} ${edit.to} ${edit.insert}`, () => ({
      letters: Math.min(this.lettersOf(text).gainOf(edit), dropsLetters(text, edit) ? 0 : Infinity),
      ...this.vocabulary().gainsOf(text, edit),
      margins: this.indents().gainOf(text, edit),
    }));
  }

  private tallyOf(snippet: Snippet): Tally {
    const marks = marksOf(this.grammar);
    return {
      marks: snippet.tokens.reduce(
        (sum, { terminal, isLayout }) => sum + Number(marks[terminal] === true && !isLayout),
        0,
      ),
      ...bracketsIn(this.grammar, snippet),
      ...this.vocabulary().namesOf(snippet),
      misaligned: misalignedIn(this.grammar, snippet).length,
      unlike: unlikeItemsIn(this.grammar, snippet),
      unpaired: unpairedInStringsOf(this.grammar, snippet),
      comments: commentsIn(snippet).length,
    };
  }

  private mixtureOf(read: (snippet: Snippet) => Reading, tables: readonly GramTable[]): Mixture {
    const { snippet, errorOffset } = this.around;
    const typed = read(this.typed);
    const learned = snippet === this.typed ? typed : read(snippet);
    const start = indexAt(learned, errorOffset - SOURCE.learned) - CONTEXT;
    const symbols = learned.symbols.subarray(start, indexAt(learned, errorOffset + SOURCE.learned));
    return new Mixture(typed, countsOf(symbols), tables);
  }
}

function bracketsIn({ lexicon }: Grammar, { tokens }: Snippet): Pick<Tally, 'pairs' | 'loneBrackets'> {
  const partners = matchBrackets(lexicon, tokens);
  const sides = bracketSidesOf(lexicon);
  const counts = { pairs: 0, loneBrackets: 0 };
  for (let at = 0; at < tokens.length; at++) {
    const { terminal } = tokens[at];
    if (partners[at] > at) counts.pairs++;
    else if (partners[at] === NO_PARTNER && terminal < sides.length && sides[terminal] !== 0) counts.loneBrackets++;
  }
  return counts;
}

/** How many letters and digits an edit takes out, and how many it writes. */
function changedLettersOf(text: string, { from, to, insert }: TextEdit): number[] {
  const both = [text.slice(from, to), insert].map((each) => wordsIn(each).join(''));
  const [prefix, suffix] = sharedEnds(both[0], both[1]);
  return both.map(({ length }) => length - prefix - suffix);
}

/** No finger types several letters by accident. So to drop them gains nothing, however unlikely they are. */
function dropsLetters(text: string, edit: TextEdit): boolean {
  return changedLettersOf(text, edit)[0] > SOURCE.overhang;
}

function countsOf(symbols: Uint16Array): GramCounts {
  const counts = new GramCounts();
  counts.add(symbols);
  return counts;
}
