// A repair in the words of someone who writes formulas: "IsBlank takes one argument: added ) after LunchSeminar".
import { lazy } from '../base/collections.ts';
import { isInsideWord, LINE_BREAK, type Span, type TextEdit } from '../base/text.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { textOf, type Snippet } from '../lexer/token.ts';
import { textSpanOf } from '../parsers/trees.ts';
import { spanOf } from './differences.ts';
import { isQuote } from './quotes.ts';
import { violationsIn } from './verify/verdict.ts';
import { shown } from './wording.ts';

/** What is wrong within a span of the text. */
interface Reason extends Span {
  text: string;
}

const CONTEXT_LENGTH = 40;

export class Explainer {
  /** Inner ones come first. */
  private readonly reasons = lazy((): Reason[] => {
    const { grammar, snippet } = this;
    if (this.options.isMisread) return [];
    const misnamed = snippet.tokens.filter(({ misnamed }) => misnamed !== undefined);
    return [
      ...misnamed.map((token) => ({ ...token, text: `There is no ${shown(textOf(snippet, token))}` })),
      ...violationsIn(grammar, snippet).map((each) => ({ ...textSpanOf(snippet, each), text: each.demand })),
    ];
  });

  /** A lost quote makes the lexer misread a snippet. Its unknown names and wrong types are then not the user's errors. */
  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
    private readonly options = { isMisread: false },
  ) {}

  /** For a change of characters, which may be of a quote. */
  static of(grammar: Grammar, snippet: Snippet, edits: readonly TextEdit[]): Explainer {
    const isMisread = edits.some(({ from, to, insert }) => [...(snippet.text.slice(from, to) + insert)].some(isQuote));
    return new Explainer(grammar, snippet, { isMisread });
  }

  explain(edits: readonly TextEdit[], rewrites: readonly { edits: TextEdit[]; reason?: string }[]): string {
    const declared = rewrites.flatMap(({ edits: own, reason }) =>
      reason === undefined ? [] : [{ ...spanOf(own), text: reason }],
    );
    const given = new Set<string>();
    const phrases = edits.flatMap((edit, at) => {
      const isAlone = !(edit.from - edits[at - 1]?.to <= 1 || edits[at + 1]?.from - edit.to <= 1);
      const phrase = this.describe(edit, isAlone);
      if (phrase === undefined) return [];
      const reason = [...declared, ...this.reasons()].find(({ from, to }) => from <= edit.to && edit.from <= to)?.text;
      if (reason === undefined || given.has(reason)) return phrase;
      given.add(reason);
      return `${reason}: ${phrase}`;
    });
    const sentence = phrases.join(' · ');
    return given.size > 0 && !/^(added|removed|changed) /.test(sentence)
      ? sentence
      : sentence.replace(/^./, (first) => first.toUpperCase());
  }

  /** Spaces that only make room for another edit are not worth a word. */
  private describe({ from, to, insert }: TextEdit, isAlone: boolean): string | undefined {
    const { text } = this.snippet;
    const removed = text.slice(from, to).trim();
    const added = insert.trim();
    const opens = /[([{]$/.test(added) || (/^["']$/.test(added) && /^[\p{L}\p{N}]/u.test(text.slice(to)));
    const place = this.placeOf({ from, to }, removed === '' && opens);
    if (removed === added) {
      const isCalled = /^[([{]/.test(added || text.slice(to));
      const change = ['removed the', 'moved the', 'added a'][Math.sign(insert.length - (to - from)) + 1];
      const blank = LINE_BREAK.test(text.slice(from, to) + insert) ? 'line break' : 'space';
      return isAlone || isCalled ? `${change} ${blank} ${place}` : undefined;
    }
    const partsWords = removed === '' && insert !== added && isInsideWord(text, from);
    if (removed === '') return `added ${shown(added)}${partsWords ? ' and a space' : ''} ${place}`;
    if (added === '') return `removed ${shown(removed)} ${place}`;
    return `changed ${shown(removed)} to ${shown(added)}${/[\p{L}\p{N}]/u.test(removed) ? '' : ` ${place}`}`;
  }

  /** By the nearest word, with the punctuation between. */
  private placeOf({ from, to }: Span, leadsOn: boolean): string {
    const { text } = this.snippet;
    if (text.slice(to).trim() === '') return 'at the end';
    const before = /["']?[\p{L}\p{N}_$]+[^\p{L}\p{N}]*$/u.exec(
      text.slice(Math.max(from - CONTEXT_LENGTH, 0), from),
    )?.[0];
    const after = /^[^\p{L}\p{N}]*[\p{L}\p{N}_$]+["']?/u.exec(text.slice(to, to + CONTEXT_LENGTH))?.[0];
    const compact = (context: string) => shown(context.trim().replace(/\s+/g, ' '));
    if (after !== undefined && (leadsOn || before === undefined)) return `before ${compact(after)}`;
    return before === undefined ? 'at the start' : `after ${compact(before)}`;
  }
}
