// From a word that the search found to its edits, its features and its text.
import { runToEnd } from '../../../base/budget.ts';
import { getOrAdd, lazy } from '../../../base/collections.ts';
import { applied, Revision } from '../../../base/edits.ts';
import type { WeightedWord } from '../../../engine/decoding/decoded.ts';
import type { Lattice } from '../../../engine/lattice.ts';
import type { Violation } from '../../../grammar/checker.ts';
import type { Grammar } from '../../../grammar/grammar.ts';
import { lex } from '../../../lexer/lexer.ts';
import { spellingsIn, type Snippet } from '../../../lexer/token.ts';
import { textSpanOf } from '../../../parsers/trees.ts';
import { route, weightOfEdit, type TokenEdit } from '../../alignment.ts';
import { Explainer } from '../../explanation.ts';
import { addEditFeatures } from '../../channel/edit-features.ts';
import type { Candidate, Ranking } from '../../channel/ranker.ts';
import { Splicer } from '../../splice/splicer.ts';
import { judge } from '../../verify/verdict.ts';
import { summarize } from '../../wording.ts';
import type { Explanation, Spliced } from '../../score/explanation.ts';
import { addTo, sumOf } from '../../score/features.ts';
import type { MultiTokenArc } from './multi-token-arcs.ts';

export interface Allowances {
  arcs: readonly MultiTokenArc[];
  /** Whether the checker's odds and the sorts of its edits count in the score. */
  weighsFit: boolean;
  /** Whether the checker's conversions may be written out. */
  converts: boolean;
}

/** A snippet after some of its arcs. */
interface Base {
  revision: Revision;
  snippet: Snippet;
  splicer: Splicer;
  spellings(): string[];
}

export class Candidates {
  private readonly bases = new Map<string, Base>();
  private readonly explainer: Explainer;

  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
    private readonly lattice: Lattice,
    private readonly ranking: Ranking,
    private readonly allowed: Allowances,
  ) {
    this.explainer = new Explainer(grammar, snippet);
  }

  /** Undefined if it fails the checker in a way that no conversion mends. */
  proposalOf(
    found: WeightedWord,
  ): (Explanation & Pick<WeightedWord, 'surprise'> & { candidate: Candidate }) | undefined {
    const { grammar, lattice, allowed } = this;
    const { word } = found;
    const edits: TokenEdit[] = [];
    const onBase: TokenEdit[] = [];
    const taken: MultiTokenArc[] = [];
    const steps: string[] = [];
    let shift = 0;
    for (const step of route(lattice, word, allowed.arcs)) {
      const key = 'kind' in step ? `${step.kind} ${step.at} ${step.terminal}` : `arc ${step.from} ${step.word}`;
      steps.push(`${key} ${steps.filter((earlier) => earlier.startsWith(`${key} `)).length}`);
      if ('kind' in step) {
        edits.push(step);
        onBase.push({ ...step, at: step.at + shift });
      } else {
        taken.push(step);
        shift += step.word.length - (step.to - step.from);
      }
    }
    // The search's own weight includes its steering.
    const candidate = { ...found, edits, weight: edits.reduce((sum, edit) => sum + weightOfEdit(lattice, edit), 0) };
    const base = this.baseAfter(taken);
    const { violations = [], misfit = 0 } = grammar.checker?.inspect(word, this.spellingsAfter(base, onBase)) ?? {};
    if (violations.some((each) => !(allowed.converts && each.wrapping))) return undefined;
    const own = edits.length > 0 || taken.length === 0 ? this.ranking.featuresOf(candidate) : {};
    const features = taken.length > 0 ? sumOf(own, ...taken.map((arc) => arc.features)) : own;
    if (allowed.weighsFit) {
      addEditFeatures(features, grammar, this.snippet, edits);
      addTo(features, 'fit', -misfit);
    }
    return {
      word,
      surprise: found.surprise,
      candidate,
      steps,
      features,
      spliced: lazy(() => this.splice(candidate, base, onBase, taken, violations)),
    };
  }

  private splice(
    { word, edits: tokenEdits }: Candidate,
    base: Base,
    onBase: readonly TokenEdit[],
    taken: readonly MultiTokenArc[],
    violations: readonly Violation[],
  ): Spliced {
    const { grammar } = this;
    // Rewrites that are made together may lex otherwise than each did alone.
    const fits =
      base.snippet.word ===
      applied(
        this.snippet.word,
        taken.map((arc) => ({ ...arc, insert: arc.word })),
      );
    let { snippet, edits, placeholders } = fits
      ? base.splicer.splice(onBase, word)
      : { ...base, edits: [], placeholders: [] };
    let readsBack = snippet.word === word;
    if (taken.length > 0) edits = base.revision.with(edits).edits;
    if (violations.length > 0 && readsBack) {
      const wrapped = withConversions(snippet, violations);
      edits = Revision.of(this.snippet.text, edits).with(wrapped.edits).edits;
      placeholders = placeholders.map(({ from, to }) => ({
        from: wrapped.offsetInText(from),
        to: wrapped.offsetInText(from) + to - from,
      }));
      snippet = lex(grammar, wrapped.text);
      readsBack = runToEnd(judge(grammar, snippet)).valid;
    }
    const summary = () =>
      grammar.checker || taken.length > 0
        ? this.explainer.explain(edits, taken)
        : summarize(grammar, this.snippet, tokenEdits);
    return { snippet, edits, placeholders, readsBack, summary };
  }

  private baseAfter(taken: readonly MultiTokenArc[]): Base {
    const { grammar } = this;
    return getOrAdd(this.bases, taken.map((arc) => this.allowed.arcs.indexOf(arc)).join(), () => {
      // Two rewrites may share a blank between their tokens.
      const edits = taken
        .flatMap((arc) => arc.edits)
        .map((edit, index, all) => {
          const from = Math.max(edit.from, all[index - 1]?.to ?? 0);
          return { from, to: Math.max(edit.to, from), insert: edit.insert };
        });
      const revision = Revision.of(this.snippet.text, edits);
      const snippet = edits.length > 0 ? lex(grammar, revision.text) : this.snippet;
      return {
        revision,
        snippet,
        splicer: new Splicer(grammar, snippet),
        spellings: lazy(() => spellingsIn(snippet)),
      };
    });
  }

  private spellingsAfter({ snippet, spellings }: Base, edits: readonly TokenEdit[]): (string | undefined)[] {
    const result: (string | undefined)[] = spellings().slice();
    for (const { kind, at, terminal } of edits.toReversed()) {
      if (kind === 'delete') result.splice(at, 1);
      else if (kind === 'insert' || snippet.tokens[at]?.mend?.terminal !== terminal)
        result.splice(at, Number(kind === 'substitute'), this.grammar.terminals[terminal].sample?.text);
    }
    return result;
  }
}

/** Wraps each value of the wrong type in its conversion. Inner ones come first, so outer ones go round them. */
function withConversions(snippet: Snippet, violations: readonly Violation[]): Revision {
  const inserts = new Map<number, string>();
  for (const violation of violations) {
    const { from, to } = textSpanOf(snippet, violation);
    const [before, after] = violation.wrapping ?? ['', ''];
    inserts.set(from, before + (inserts.get(from) ?? '')).set(to, (inserts.get(to) ?? '') + after);
  }
  const edits = Array.from(inserts, ([at, insert]) => ({ from: at, to: at, insert }));
  return Revision.of(
    snippet.text,
    edits.sort((a, b) => a.from - b.from),
  );
}
