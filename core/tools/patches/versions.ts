// Writes changes into a grammar's text, and keeps only what compiles here and would load in the grammar's own tool.
import type { Work } from '../../base/budget.ts';
import { lazy } from '../../base/collections.ts';
import { Revision } from '../../base/edits.ts';
import { LimitError, NearmissError } from '../../base/errors.ts';
import type { TextEdit } from '../../base/text.ts';
import { StatementError } from '../../grammar/failure.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { lex } from '../../lexer/lexer.ts';
import { judge, type Pass } from '../../repair/verify/verdict.ts';
import { homeToolProblems } from '../lints/home-tools.ts';
import { looseReferencesOf } from './antlr-code.ts';
import type { Written } from './changes.ts';
import { expectationsOf } from './yacc-text.ts';

export interface Example {
  text: string;
  isValid: boolean;
}

/** A grammar's source after some changes. */
export interface Version {
  revision: Revision;
  grammar: Grammar;
  summaries: string[];
}

/** What the grammar's own tool would refuse in it. */
function refusalsOf(grammar: Grammar, source: string): string[] {
  const errors = homeToolProblems(grammar, source).filter(({ severity }) => severity === 'error');
  const loose = grammar.notation === 'antlr' ? looseReferencesOf(source) : [];
  return [...errors.map(({ message }) => message), ...loose];
}

export class Versions {
  readonly original: Version;
  private readonly seen = new Set<string>();
  private readonly oldRefusals = lazy(() => new Set(refusalsOf(this.original.grammar, this.original.revision.text)));

  /** `compile` throws for a source with errors. */
  constructor(
    source: string,
    grammar: Grammar,
    private readonly compile: (source: string) => Grammar,
    readonly examples: readonly Example[],
  ) {
    this.original = { revision: Revision.of(source), grammar, summaries: [] };
  }

  /** By the first of its spellings that loads. Undefined if there is none, or if that version has been made before. */
  *after(version: Version, change: Written): Work<Version | undefined> {
    for (const edits of change.spellings()) {
      const next = yield* this.loaded(version, edits);
      if (!next) continue;
      const key = next.revision.text.replace(/\s+/g, ' ');
      if (this.seen.has(key)) return undefined;
      this.seen.add(key);
      return { ...next, summaries: [...version.summaries, change.summary()] };
    }
    return undefined;
  }

  /**
   * Of each example, under the unchanged grammar. A fault may make the parser pass a limit on some. If another example
   * fails, those count as right for now, and a patch has to show that they are. Otherwise the limit is thrown.
   */
  *firstPasses(): Work<Pass[]> {
    const { grammar } = this.original;
    const passes: Pass[] = [];
    let limit: LimitError | undefined;
    for (const { text, isValid } of this.examples) {
      const snippet = lex(grammar, text);
      try {
        passes.push(yield* judge(grammar, snippet));
      } catch (error) {
        if (!(error instanceof LimitError)) throw error;
        limit = error;
        passes.push({ snippet, valid: isValid, parses: isValid, errorAt: snippet.word.length });
      }
    }
    if (limit && this.areRight(passes)) throw limit;
    return passes;
  }

  /** Of each example, under a patched grammar. Undefined if that is past a limit on one. */
  *passesOf(grammar: Grammar): Work<Pass[] | undefined> {
    const passes: Pass[] = [];
    try {
      for (const { text } of this.examples) passes.push(yield* judge(grammar, lex(grammar, text)));
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
    return passes;
  }

  areRight(passes: readonly Pass[] | undefined): boolean {
    return passes?.every(({ valid }, at) => valid === this.examples[at].isValid) ?? false;
  }

  private *loaded(version: Version, edits: TextEdit[]): Work<Omit<Version, 'summaries'> | undefined> {
    try {
      const revision = version.revision.with(edits);
      const grammar = this.compile(revision.text);
      if (refusalsOf(grammar, revision.text).some((refusal) => !this.oldRefusals().has(refusal))) return undefined;
      const expectations = yield* expectationsOf(grammar, revision.text);
      if (!expectations) return (yield* this.loadsOriginal()) ? undefined : { revision, grammar };
      if (expectations.length === 0) return { revision, grammar };
      const counted = revision.with(expectations);
      return { revision: counted, grammar: this.compile(counted.text) };
    } catch (error) {
      if (error instanceof NearmissError || error instanceof StatementError || error instanceof RangeError)
        return undefined;
      throw error;
    }
  }

  private *loadsOriginal(): Work<boolean> {
    const { grammar, revision } = this.original;
    return (yield* expectationsOf(grammar, revision.text)) !== undefined;
  }
}
