import { shared, type Work } from '../../base/budget.ts';
import { lazy } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import { readAutomaton, type AutomatonSource, type ReadAutomaton } from '../../engine/automaton-source.ts';
import { chainAutomaton, levenshteinAutomaton, type Automaton } from '../../engine/automaton.ts';
import { minimalDfa } from '../../engine/counting/dfa.ts';
import { Chart } from '../../engine/cpu/chart.ts';
import { borrowKernel, returnKernel } from '../../engine/cpu/kernel.ts';
import { forbidStubs, holeLattice, uniformWeights, type Lattice } from '../../engine/lattice.ts';
import type { Entry } from '../../engine/product.ts';
import { ReferenceChart } from '../../engine/reference/chart.ts';
import { mayWrite } from '../../engine/reference/engine.ts';
import { expressionOf, type Expression } from '../../engine/reference/expression.ts';
import { chomskyForm } from '../../grammar/chomsky.ts';
import { compactForm } from '../../grammar/compact.ts';
import { HOLE, type Grammar, type SymbolId } from '../../grammar/grammar.ts';
import { withoutStubRules } from '../../grammar/normalize.ts';
import type { Compiled } from '../../language/compile.ts';
import { checkCount } from '../../language/options.ts';
import { lex, lexWithAnyHoles } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { parikhTest } from './parikh.ts';
import { usefulEntries } from './useful.ts';

/** One intersection, stage by stage. Each stage is worked out when it is first wanted, and then kept. */
export class Stages {
  readonly grammar: Grammar;
  readonly snippet: Snippet;
  readonly mode: 'repair' | 'complete' | 'parse' | 'intersect';
  /** The user's own automaton, in place of the snippet's. */
  readonly given: ReadAutomaton | undefined;
  readonly lattice: Lattice;
  /** What is being worked out, for a person who waits. */
  activity = (): string => 'Working';

  /** With no radius, the text is parsed or its holes are filled. */
  constructor(
    readonly language: Compiled,
    text: string,
    { radius, stubs = false, against }: { radius?: number; stubs?: boolean; against?: AutomatonSource },
  ) {
    const { grammar } = stubs ? language.withStubs() : language;
    checkCount('radius', radius, 0);
    enforceLimit('radius', radius ?? 0);
    this.snippet = radius === undefined ? lexWithAnyHoles(grammar, text) : lex(grammar, text);
    const { word, tokens } = this.snippet;
    const hasHoles = tokens.some(({ terminal }) => terminal === HOLE);
    const hasStubs = stubs || tokens.some(({ terminal }) => grammar.terminals[terminal]?.kind === 'stub');
    enforceLimit('tokens', tokens.length);
    // Stubs would double the rules on show, so they are left out unless they can play a part.
    this.grammar = hasStubs ? grammar : withoutStubRules(grammar);
    this.given = against && readAutomaton(against, grammar);
    this.mode = against ? 'intersect' : hasHoles ? 'complete' : radius ? 'repair' : 'parse';
    const weights = uniformWeights(grammar.terminalCount, word.length, 1);
    if (!stubs) forbidStubs(grammar, weights);
    this.lattice = hasHoles ? holeLattice(word, weights) : { ...weights, word, radius: radius ?? 0 };
    if (hasHoles) enforceLimit('holes', this.lattice.radius);
  }

  get stateCount(): number {
    if (this.given) return this.given.automaton.states.length;
    return (this.lattice.word.length + 1) * (this.mode === 'repair' ? this.lattice.radius + 1 : 1);
  }

  readonly automaton = lazy((): Automaton => {
    const { word, radius } = this.lattice;
    enforceLimit('latticeStates', this.stateCount);
    if (this.given) return this.given.automaton;
    return this.mode === 'repair' ? levenshteinAutomaton(word, radius) : chainAutomaton(word);
  });

  /** Which terminals an arc for "any but this" stands for. */
  readonly mayWrite = (terminal: SymbolId): boolean => mayWrite(this.lattice, terminal);

  readonly chart = shared(() => {
    enforceLimit('referenceStates', this.stateCount);
    const chart = new ReferenceChart(chomskyForm(this.grammar), this.automaton(), this.mayWrite);
    return this.doing(() => `Filling the chart: round ${chart.rounds}`, chart.fill());
  });

  readonly useful = this.fromChart('Finding the entries that are used', usefulEntries);
  readonly parikh = this.fromChart('Working out Parikh intervals', parikhTest);

  /** The entry that a part of the expression was first made for. */
  readonly entryOf = new Map<Expression, Entry>();
  readonly expression = this.fromChart('Reading off the expression', (chart) =>
    expressionOf(chart, (part, p, q, symbol) => this.entryOf.has(part) || this.entryOf.set(part, { p, q, symbol })),
  );

  readonly dfa = shared(() => this.doing(() => 'Building the minimal DFA', this.onFastChart(minimalDfa)));

  *onFastChart<Result>(use: (chart: Chart) => Work<Result>): Work<Result> {
    const kernel = borrowKernel();
    const result = yield* use(yield* new Chart(compactForm(this.grammar), this.lattice, kernel).fill());
    returnKernel(kernel);
    return result;
  }

  private fromChart<Result>(activity: string, derive: (chart: ReferenceChart) => Work<Result>): () => Work<Result> {
    return shared(() => this.after(activity, derive));
  }

  private *after<Result>(activity: string, derive: (chart: ReferenceChart) => Work<Result>): Work<Result> {
    return yield* this.doing(() => activity, derive(yield* this.chart()));
  }

  private *doing<Result>(activity: () => string, work: Work<Result>): Work<Result> {
    for (;;) {
      this.activity = activity;
      const step = work.next();
      if (step.done) return step.value;
      yield;
    }
  }
}
