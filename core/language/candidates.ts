// From a word that the search found to its edits, its score and its text.
import type { Lattice } from '../automata/lattice.ts';
import { runToEnd } from '../base/budget.ts';
import { getOrAdd, lazy } from '../base/collections.ts';
import type { Span, TextEdit } from '../base/text.ts';
import type { WeightedWord } from '../decoding/decoded.ts';
import { terminalNames, type Grammar, type Word } from '../grammar/grammar.ts';
import type { KnownName } from '../grammar/signatures/signatures.ts';
import { lex } from '../lexing/lexer.ts';
import type { MultiTokenArc } from '../lexing/rewrites.ts';
import type { Snippet } from '../lexing/token.ts';
import { functionsIn, inspect, type Violation } from '../parsing/constraints.ts';
import { textSpanOf } from '../parsing/trees.ts';
import { editDistance, route, weightOfEdit, type TokenEdit } from '../ranking/alignment.ts';
import type { Candidate, Parts, Ranking } from '../ranking/ranker.ts';
import { applied, composed } from '../splicing/edits.ts';
import type { Spliced } from '../splicing/pieces.ts';
import { Splicer } from '../splicing/splicer.ts';
import { Explainer } from './explanation.ts';
import type { Suggestion } from './suggestions.ts';
import { judge } from './verdict.ts';
import { summarize } from './wording.ts';

export interface Scored {
  candidate: Candidate;
  parts: Parts;
  /** Whether it breaks a constraint that nothing here can mend. */
  isBarred: boolean;
  spliced(): { readsBack: boolean; suggestion: Omit<Suggestion, 'score' | 'parts'> };
}

export interface Mending {
  arcs: readonly MultiTokenArc[];
  /** Whether the table's odds count in the score. */
  weighsFit: boolean;
  /** Whether the table's conversions may be written out. */
  converts: boolean;
}

/** A snippet after some of its arcs. */
interface Base {
  snippet: Snippet;
  edits: TextEdit[];
  splicer: Splicer;
  functions(): (KnownName | undefined)[];
}

export class Candidates {
  private readonly bases = new Map<string, Base>();
  private readonly explainer: Explainer;

  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
    private readonly lattice: Lattice,
    private readonly ranking: Ranking,
    private readonly mending: Mending,
  ) {
    this.explainer = new Explainer(grammar, snippet);
  }

  score(found: WeightedWord): Scored {
    const { grammar, lattice, mending } = this;
    const { word } = found;
    const [edits, onBase, taken]: [TokenEdit[], TokenEdit[], MultiTokenArc[]] = [[], [], []];
    let shift = 0;
    for (const step of route(lattice, word, mending.arcs)) {
      if ('kind' in step) {
        edits.push(step);
        onBase.push(shift === 0 ? step : { ...step, at: step.at + shift });
      } else {
        taken.push(step);
        shift += step.word.length - (step.to - step.from);
      }
    }
    const candidate = { ...found, edits };
    // The search's weights had the arcs spread over them.
    if (mending.arcs.length > 0) candidate.weight = edits.reduce((sum, edit) => sum + weightOfEdit(lattice, edit), 0);
    const parts = this.ranking.score(candidate);
    if (taken.length > 0) parts.rewrites = -taken.reduce((sum, { cost }) => sum + cost, 0);

    const base = this.baseAfter(taken);
    const { violations = [], misfit = 0 } = grammar.signatures
      ? inspect(grammar, grammar.signatures, word, this.functionsAfter(base, onBase))
      : {};
    if (grammar.signatures && mending.weighsFit) parts.fit = -misfit;
    const isBarred = violations.some((each) => !(mending.converts && 'wrapping' in each && each.wrapping));
    return { candidate, parts, isBarred, spliced: lazy(() => this.splice(candidate, base, onBase, taken, violations)) };
  }

  private splice(
    { word, edits: tokenEdits }: Candidate,
    base: Base,
    onBase: readonly TokenEdit[],
    taken: readonly MultiTokenArc[],
    violations: readonly Violation[],
  ): ReturnType<Scored['spliced']> {
    const { grammar, snippet } = this;
    // Rewrites that are made together may lex otherwise than each did alone.
    const fits = taken.length === 0 || base.snippet.word === wordAfter(snippet.word, taken);
    let spliced = fits
      ? base.splicer.splice(onBase, word)
      : { text: base.snippet.text, edits: [], placeholders: [], readsBack: false };
    if (base.edits.length > 0) spliced = { ...spliced, edits: composed(snippet.text, base.edits, spliced.edits) };
    if (violations.length > 0 && spliced.readsBack) ({ word, ...spliced } = this.converted(spliced, violations));
    const { readsBack, text, edits, placeholders } = spliced;
    const summary = speaksPlainly(grammar)
      ? this.explainer.explain(edits, taken)
      : summarize(grammar, snippet, tokenEdits);
    const [tokens, distance] = [terminalNames(grammar, word), editDistance(snippet.word, word)];
    return { readsBack, suggestion: { text, tokens, distance, edits, placeholders, summary } };
  }

  /** Wraps each value of the wrong type in its conversion. */
  private converted(spliced: Spliced, violations: readonly Violation[]): Spliced & { readsBack: boolean; word: Word } {
    const { grammar } = this;
    const lexed = lex(grammar, spliced.text);
    const inserts = new Map<number, string>();
    for (const violation of violations) {
      const { from, to } = textSpanOf(lexed, violation);
      const [before, after] = ('wrapping' in violation && violation.wrapping) || ['', ''];
      inserts.set(from, before + (inserts.get(from) ?? '')).set(to, (inserts.get(to) ?? '') + after);
    }
    const wraps = Array.from(inserts, ([at, insert]) => ({ from: at, to: at, insert })).sort((a, b) => a.from - b.from);
    const moved = ({ from, to }: Span): Span => {
      const shift = wraps.reduce((sum, wrap) => sum + (wrap.from <= from ? wrap.insert.length : 0), 0);
      return { from: from + shift, to: to + shift };
    };
    const result = lex(grammar, applied(spliced.text, wraps));
    const { valid } = runToEnd(judge(grammar, result));
    return {
      text: result.text,
      word: valid ? result.word : lexed.word,
      readsBack: valid,
      edits: composed(
        this.snippet.text,
        spliced.edits,
        wraps.filter(({ insert }) => insert !== ''),
      ),
      placeholders: spliced.placeholders.map(moved),
    };
  }

  private baseAfter(taken: readonly MultiTokenArc[]): Base {
    const { grammar } = this;
    return getOrAdd(this.bases, taken.map((arc) => this.mending.arcs.indexOf(arc)).join(), () => {
      // Two rewrites may share a blank between their tokens.
      const edits = taken.map(({ edit }, index) => ({
        ...edit,
        from: Math.max(edit.from, taken[index - 1]?.edit.to ?? 0),
      }));
      const snippet = edits.length > 0 ? lex(grammar, applied(this.snippet.text, edits)) : this.snippet;
      return {
        snippet,
        edits,
        splicer: new Splicer(grammar, snippet),
        functions: lazy(() => functionsIn(grammar, snippet)),
      };
    });
  }

  private functionsAfter({ snippet, functions }: Base, edits: readonly TokenEdit[]): (KnownName | undefined)[] {
    const { signatures, terminals } = this.grammar;
    const result = functions().slice();
    for (const { kind, at, terminal } of edits.toReversed()) {
      if (kind === 'delete') result.splice(at, 1);
      else if (kind === 'insert' || snippet.tokens[at]?.mend?.terminal !== terminal) {
        const { varietyOf, sample } = terminals[terminal];
        const named =
          varietyOf === undefined ? undefined : signatures?.functions.get(signatures.keyOf(sample?.text ?? ''));
        result.splice(at, Number(kind === 'substitute'), named);
      }
    }
    return result;
  }
}

function wordAfter(word: Word, arcs: readonly MultiTokenArc[]): Word {
  return applied(
    word,
    arcs.map(({ from, to, word: insert }) => ({ from, to, insert })),
  );
}

/** A repair that is more than token edits is told by what it does to the text. */
export function speaksPlainly({ signatures, lexicon }: Grammar): boolean {
  return signatures !== undefined || lexicon.rewrites.length > 0;
}
