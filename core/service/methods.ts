import { Budget } from '../base/budget.ts';
import { GrammarError, LimitError, StartError } from '../base/errors.ts';
import { HOLE, ruleNames, UNKNOWN, type Grammar } from '../grammar/grammar.ts';
import { compile, type Compiled, type Models } from '../language/compile.ts';
import { complete } from '../language/complete.ts';
import { parse } from '../language/parse.ts';
import { repair } from '../language/repair.ts';
import { lex } from '../lexing/lexer.ts';
import { HOLE_TEXT } from '../lexing/literals.ts';
import { textOf, type Snippet } from '../lexing/token.ts';
import type { Analysis, AnalysisRequest, Builtin, GrammarReport, GrammarSource, Reading } from './protocol.ts';
import { highlightSnippet } from './snippet-highlights.ts';

/** Enough for a person to flip between languages, or to undo an edit, without a recompilation. */
const GRAMMARS_KEPT = 4;

/** What the engine does for a window. */
export class EngineMethods {
  /** Most recently used last. */
  private readonly compiled = new Map<string, Compiled>();

  constructor(
    readonly builtins: readonly Builtin[],
    private readonly models: Models,
  ) {}

  check(source: GrammarSource): GrammarReport {
    try {
      const { grammar, diagnostics } = this.compile(source);
      return {
        usable: true,
        diagnostics,
        rules: ruleNames(grammar),
        examples: grammar.examples.map(({ text }) => text),
      };
    } catch (error) {
      if (error instanceof StartError) return { ...this.check({ ...source, start: undefined }), lacksStart: true };
      if (!(error instanceof GrammarError)) throw error;
      return { usable: false, diagnostics: [...error.diagnostics], rules: [], examples: [] };
    }
  }

  async analyze(
    { grammar, text, options }: AnalysisRequest,
    signal: AbortSignal,
    tell: (reading: Reading) => void,
  ): Promise<Analysis> {
    const language = this.compile(grammar);
    const budget = new Budget(options.timeout, signal);
    const snippet = readSnippet(language.grammar, text);
    tell({ highlights: highlightSnippet(language.grammar, snippet) });
    const effort = () => ({
      ranOutOfTime: budget.ranOut,
      milliseconds: budget.spent,
    });

    if (snippet.tokens.some(({ terminal }) => terminal === HOLE)) {
      const { completions, exhaustive } = await complete(language, text, options, budget);
      return { mode: 'complete', suggestions: completions, exhaustive, ...effort() };
    }
    const { valid, repairs, distance, radius, exhaustive, backend, diagnostics } = await repair(
      language,
      text,
      options,
      budget,
    );
    if (valid) return { mode: 'valid', trees: await countTrees(language, text, budget) };
    return { mode: 'repair', suggestions: repairs, distance, radius, exhaustive, backend, diagnostics, ...effort() };
  }

  private compile({ source, notation, start }: GrammarSource): Compiled {
    const key = `${notation} ${start ?? ''}\n${source}`;
    const language = this.compiled.get(key) ?? compile(source, { notation, start }, this.models);
    this.compiled.delete(key);
    this.compiled.set(key, language);
    if (this.compiled.size > GRAMMARS_KEPT) this.compiled.delete([...this.compiled.keys()][0]);
    return language;
  }
}

async function countTrees(language: Compiled, text: string, budget: Budget): Promise<string | undefined> {
  try {
    return (await parse(language, text, {}, budget)).trees;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** With no command to say which is meant, `_` is a hole unless the grammar has a use for it. */
function readSnippet(grammar: Grammar, text: string): Snippet {
  const plain = lex(grammar, text);
  const mayHaveHoles = plain.tokens.some(
    (token) => token.terminal === UNKNOWN && textOf(plain, token).includes(HOLE_TEXT),
  );
  return mayHaveHoles ? lex(grammar, text, { holes: true }) : plain;
}
