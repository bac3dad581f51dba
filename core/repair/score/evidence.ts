// What a text itself says of its repairs: how its valid parts are written, its blanks and its indentation.
import { getOrAdd, lazy } from '../../base/collections.ts';
import { applied } from '../../base/edits.ts';
import { wordsIn, type TextEdit } from '../../base/text.ts';
import { lex } from '../../lexer/lexer.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import type { Proposal } from '../propose/proposal.ts';
import type { Request } from '../request.ts';
import { Source } from '../source/source.ts';
import type { Pass } from '../verify/verdict.ts';
import { CharacterModel, LETTERS, SHAPES } from './character-model.ts';
import { EVIDENCE } from './costs.ts';
import { unlikeItemsIn } from '../source/likeness.ts';
import { misalignedIn } from '../source/misalignment.ts';
import type { Parts } from '../channel/ranker.ts';

/** How many characters on each side of the error are learned from, and how many are taken as near it. */
const LEARNED = 8_000;
const NEAR = 100;
const LONGEST_TYPO = 12;
const LONGEST_BLANKS = 200;

/** The text that a snippet is an excerpt of, or else the snippet. */
export interface Whole {
  text: string;
  errorOffset: number;
  /** Of as much as was lexed. */
  tokenCount: number;
}

export class Evidence {
  /** The text that it learns from. */
  readonly around: string;
  readonly source = lazy(() => new Source(this.request.characters, this.pass.snippet.text, this.around));
  /** What each feature is multiplied by. A grammar may set it to 0. */
  readonly trust: number;
  /** From 0 to 1: a short text says little of what is usual. */
  private readonly size: number;
  private readonly models = lazy(() => [LETTERS, SHAPES].map((view) => new CharacterModel(view, this.around)));
  private readonly gains = new Map<string, number[]>();
  private readonly misaligned: number;
  private readonly unlike: number;

  constructor(
    private readonly request: Request,
    private readonly pass: Pass,
    { text, errorOffset: offset }: Whole,
  ) {
    const part = (from: number, to: number) => text.slice(Math.max(offset + from, 0), Math.max(offset + to, 0));
    this.around = part(-LEARNED, LEARNED);
    this.misaligned = misalignedIn(request.grammar, pass.snippet).length;
    this.unlike = unlikeItemsIn(request.grammar, pass.snippet);
    const near = wordsIn(part(-NEAR, NEAR / 2));
    const elsewhere = new Set(wordsIn(`${part(-LEARNED, -2 * NEAR)} ${part(NEAR, LEARNED)}`));
    const novelty = 1 - near.filter((word) => elsewhere.has(word)).length / (near.length + 1);
    this.size = Math.sqrt(this.around.length / (this.around.length + EVIDENCE.halfTrusted));
    this.trust = request.grammar.errorModel.evidence * (1 - request.ranker.fit.novelty * novelty);
  }

  featuresOf({ steps, spliced, rewritten = [] }: Proposal): Parts {
    const { snippet } = this.pass;
    const { edits: all, placeholders, snippet: repaired } = spliced();
    // The grammar has put its own price on a rewrite, and a string needs its escapes whatever is usual.
    const edits = all.filter(
      ({ from, to, insert }) =>
        !insert.startsWith('\\') && !rewritten.some((span) => from <= span.to && span.from <= to),
    );
    const { text, tokens } = snippet;
    const removed = edits.map(({ from, to }) => text.slice(from, to));
    const added = edits.map(({ insert }) => insert);
    const blanksOf = (pieces: string[]) => pieces.join('').replace(/\S/g, '');
    const removals = tokens.filter((token) => {
      if (
        token.isLayout ||
        !edits.some(
          ({ from, to, insert }) => from <= token.from && token.to <= to && !insert.includes(textOf(snippet, token)),
        )
      )
        return false;
      // A token that was typed twice says nothing new.
      return !text.endsWith(textOf(snippet, token), token.from) && !text.startsWith(textOf(snippet, token), token.to);
    });
    const inventions = edits.filter(({ insert }, at) => wordsIn(insert).length > wordsIn(removed[at]).length);
    const [letters, shapes] = [0, 1].map((view) =>
      all.reduce((sum, edit) => {
        const gain = aroundKept(text, edit).reduce((own, part) => own + this.gainsOf(part)[view], 0);
        return sum + (edits.includes(edit) ? gain : Math.max(gain, 0));
      }, 0),
    );
    const features = {
      letters,
      shapes,
      respaced: -Number(blanksOf(removed) !== blanksOf(added)),
      extent: 1 - steps.length,
      removals: -removals.length,
      inventions: -Math.max(inventions.length, placeholders.length),
    };
    const trusted = Object.entries(features).map(([name, amount]) => [name, this.trust * amount] as const);
    return { ...Object.fromEntries(trusted), ...this.structureOf(repaired) };
  }

  /** What the brackets of a repaired text gain, by its indentation and by its like items. */
  structureOf(repaired: Snippet): Parts {
    const { grammar } = this.request;
    return {
      indentation: this.trust * (this.misaligned - misalignedIn(grammar, repaired).length),
      likeness: this.unlike - unlikeItemsIn(grammar, repaired),
    };
  }

  /** In nats, how much more like the rest of the text an edit makes its place. */
  gainOf(edit: TextEdit): number {
    const [letters, shapes] = this.gainsOf(edit);
    return (this.trust * (letters + shapes)) / 2;
  }

  /** The same repair, with each token that it adds put where the blanks suggest that it was. */
  placed(proposal: Proposal): Proposal {
    const { text } = this.pass.snippet;
    const own = proposal.spliced();
    const merit = (edit: TextEdit) => this.gainOf(edit) + (own.edits.includes(edit) ? EVIDENCE.usualSpacing : 0);
    const edits = own.edits.map((edit, at) =>
      placementsOf(text, edit)
        .filter(({ from }) => from >= (own.edits[at - 1]?.to ?? 0) && from <= (own.edits[at + 1]?.from ?? Infinity))
        .reduce((best, other) => (merit(other) > merit(best) ? other : best), edit),
    );
    if (own.placeholders.length > 0 || edits.every((edit, at) => edit === own.edits[at])) return proposal;
    const snippet = lex(
      this.request.grammar,
      applied(
        text,
        edits.sort((a, b) => a.from - b.from),
      ),
    );
    const [moved, usual] = [snippet, own.snippet].map(({ word, text }) => word + text.replace(/\s/g, ''));
    return moved === usual ? { ...proposal, spliced: () => ({ ...own, edits, snippet }) } : proposal;
  }

  private gainsOf(edit: TextEdit): number[] {
    const key = `${edit.from} ${edit.to} ${edit.insert}`;
    const { text } = this.pass.snippet;
    const removesValue = edit.to - edit.from > LONGEST_TYPO && wordsIn(text.slice(edit.from, edit.to)).length > 0;
    return getOrAdd(this.gains, key, () =>
      // A value is no likelier to be a slip for being unusual.
      this.models().map((model) => Math.min(this.size * model.gainOf(text, edit), removesValue ? 0 : Infinity)),
    );
  }
}

/** An edit that writes what it replaces again, as quoting does, is two insertions. */
function aroundKept(text: string, edit: TextEdit): TextEdit[] {
  const { from, to, insert } = edit;
  const at = from < to ? insert.indexOf(text.slice(from, to)) : -1;
  if (at < 0) return [edit];
  const parts = [
    { from, to: from, insert: insert.slice(0, at) },
    { from: to, to, insert: insert.slice(at + to - from) },
  ];
  return parts.filter((part) => part.insert !== '');
}

/** For an edit that only adds a token: that token alone, at each end of the blanks there and of their lines. */
function placementsOf(text: string, { from, to, insert }: TextEdit): TextEdit[] {
  if (text.slice(from, to).trim() !== '' || !/^\s*\S+\s*$/.test(insert)) return [];
  const before = text.slice(Math.max(from - LONGEST_BLANKS, 0), from);
  const start = from - before.length + before.trimEnd().length;
  const [blanks] = /^\s*/.exec(text.slice(start, from + LONGEST_BLANKS)) ?? [''];
  const places = blanks.matchAll(/^|(?<=^ )|(?= ?$)|(?<!\r)(?=[\r\n])/g);
  return Array.from(places, ({ index }) => ({ from: start + index, to: start + index, insert: insert.trim() }));
}
