// Parses one version of a text after another, each from where it departs from the last.
import type { Work } from '../base/budget.ts';
import { Earley } from '../grammar/earley.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { verdictOn, type Verdict } from '../language/verdict.ts';
import { lex } from '../lexing/lexer.ts';
import type { Snippet } from '../lexing/token.ts';
import { readOn } from '../parsing/recognizer.ts';
import { States } from './states.ts';

export interface Pass extends Verdict {
  snippet: Snippet;
  /** The characters from the stop to the end, or -1 for valid text. An edit before the stop does not shift it. */
  unread: number;
}

export class Reader {
  /** Of the latest pass. */
  readonly states: States;
  private readonly parser: Earley;
  private latest: Pass | undefined;

  constructor(private readonly grammar: Grammar) {
    this.parser = new Earley(grammar);
    this.states = new States(grammar, this.parser);
  }

  *read(text: string): Work<Pass> {
    const { grammar, parser, latest } = this;
    if (latest?.snippet.text === text) return latest;
    const snippet = lex(grammar, text);
    const { word, tokens } = snippet;
    let shared = 0;
    while (shared <= parser.length && shared < word.length && word[shared] === latest?.snippet.word[shared]) shared++;
    // The parser looks one token ahead.
    parser.rewind(Math.max(shared - 1, 0));
    this.states.forgetAfter(parser.length);
    this.latest = undefined;
    const verdict = verdictOn(grammar, snippet, yield* readOn(grammar, parser, word));
    const unread = verdict.valid ? -1 : text.length - (tokens.at(verdict.errorAt)?.from ?? text.length);
    return (this.latest = { ...verdict, snippet, unread });
  }
}

/** Types are checked only once the text parses. */
export function isFurther(pass: Pass, than: Pass): boolean {
  return pass.parses === than.parses ? pass.unread < than.unread : pass.parses;
}
