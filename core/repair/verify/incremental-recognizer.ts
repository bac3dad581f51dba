// Parses one version of a text after another, each from where it departs from the last.
import type { Work } from '../../base/budget.ts';
import { sharedEnds } from '../../base/text.ts';
import { Earley } from '../../parsers/earley.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { readOn } from '../../parsers/recognizer.ts';
import { passOf, type Pass } from './verdict.ts';

export class IncrementalRecognizer {
  /** It has read the latest text, as far as its error. */
  readonly parser: Earley;
  private latest: Pass | undefined;

  constructor(private readonly grammar: Grammar) {
    this.parser = new Earley(grammar);
  }

  *read(text: string): Work<Pass> {
    return this.latest?.snippet.text === text ? this.latest : yield* this.readLexed(lex(this.grammar, text));
  }

  *readLexed(snippet: Snippet): Work<Pass> {
    const { grammar, parser, latest } = this;
    const [shared] = sharedEnds(snippet.word, latest?.snippet.word ?? '');
    // The parser looks one token ahead.
    parser.rewind(Math.max(Math.min(shared - 1, parser.length), 0));
    this.latest = undefined;
    return (this.latest = passOf(grammar, snippet, yield* readOn(grammar, parser, snippet.word)));
  }
}
