// Few sentences that together use every alternative, after Purdom. Each is checked as a text, since a row of tokens may
// have no spelling that the lexer reads back, or may fail a check of types.
import type { Work } from '../../base/budget.ts';
import { bucketed, postorder } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import { Heap } from '../../base/heap.ts';
import { LIMITS } from '../../base/limits.ts';
import { plural } from '../../base/text.ts';
import { randomBelow } from '../../engine/counting/sampling.ts';
import { wordOf, type Grammar, type Rule, type RuleSet, type SymbolId, type Word } from '../../grammar/grammar.ts';
import { rulesByLeft } from '../../grammar/normalize.ts';
import { shortestOf, writtenRules, type Shortest } from '../../grammar/shortest.ts';
import { lex } from '../../lexer/lexer.ts';
import type { Snippet } from '../../lexer/token.ts';
import { lazyForest } from '../../parsers/forest.ts';
import { judge } from '../../repair/verify/verdict.ts';
import { alternativeOf, alternativesIn, alternativesUsedIn } from '../corpus/alternatives.ts';
import { sentenceOf } from './sentences.ts';

const USUAL_LONGEST = 60;
/** Where an alternative's shortest sentence is no valid text: how many others are tried, and how much longer they may be. */
const RETRIES = { count: 24, spare: 6 };
/** Past this many expansions for each token, a draw is taken to be looping. */
const STEPS_PER_TOKEN = 100;
/** What an expansion costs besides its tokens, so that a cycle of rules that adds none is no way to anything. */
const STEP_COST = 1e-4;
const RULES_NAMED = 8;

/** `longest` is how far a sentence is grown to take in more alternatives. */
export function* coveringSentences(
  grammar: Grammar,
  { longest = USUAL_LONGEST, seed = 1 },
): Work<{ snippets: Snippet[]; notes: string[] }> {
  const alternatives = alternativesIn(grammar);
  const drawer = new Drawer(grammar, seed);
  const fallbacks = new Map<number, Snippet>();
  for (const [index, { rules }] of alternatives.entries()) {
    const snippet = yield* someTextWith(grammar, drawer, rules);
    if (snippet) fallbacks.set(index, snippet);
  }

  const wanted = new Set(fallbacks.keys());
  const snippets: Snippet[] = [];
  for (const [index, fallback] of fallbacks) {
    if (!wanted.has(index)) continue;
    let snippet: Snippet | undefined;
    for (let spare = longest - fallback.word.length; spare > 0 && !snippet; spare >>= 1)
      snippet = yield* validText(grammar, drawer.through(alternatives[index].rules[0], spare, new Set(wanted)));
    snippets.push((snippet ??= fallback));
    wanted.delete(index);
    for (const used of yield* alternativesUsedIn(grammar, yield* lazyForest(grammar, snippet.word))) {
      wanted.delete(used);
      fallbacks.set(used, snippet);
    }
  }
  const missed = alternatives.filter((_, index) => !fallbacks.has(index));
  const names = [...new Set(missed.map(({ rule }) => rule))];
  const where = `${names.slice(0, RULES_NAMED).join(', ')}${names.length > RULES_NAMED ? ' and others' : ''}`;
  const note = `No valid text was found for ${missed.length} of ${plural(alternatives.length, 'alternative')}, in ${where}`;
  return { snippets, notes: missed.length > 0 ? [note] : [] };
}

function* someTextWith(grammar: Grammar, drawer: Drawer, rules: readonly Rule[]): Work<Snippet | undefined> {
  for (let attempt = 0; attempt <= RETRIES.count; attempt++) {
    const word = drawer.through(rules[attempt % rules.length], attempt === 0 ? 0 : RETRIES.spare);
    const snippet = yield* validText(grammar, word);
    if (snippet) return snippet;
    yield;
  }
  return undefined;
}

function* validText(grammar: Grammar, word: Word | undefined): Work<Snippet | undefined> {
  if (word === undefined) return undefined;
  try {
    const snippet = lex(grammar, sentenceOf(grammar, word).text);
    return snippet.word === word && (yield* judge(grammar, snippet)).valid ? snippet : undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

interface Branch {
  symbol: SymbolId;
  children: Branch[];
  /** For one on the way to the target: its step of that. */
  step?: number;
}

class Drawer {
  private readonly form: RuleSet;
  private readonly shortest: Shortest;
  private readonly users: Rule[][];
  private readonly below: (limit: number) => number;

  constructor(
    private readonly grammar: Grammar,
    seed: number,
  ) {
    this.form = writtenRules(grammar);
    this.shortest = shortestOf(this.form);
    const mentions = this.form.rules.flatMap((rule) => rule.right.map((symbol) => ({ rule, symbol })));
    this.users = bucketed(this.form.symbolCount, mentions, ({ symbol }) => symbol).map((own) =>
      own.map(({ rule }) => rule),
    );
    this.below = randomBelow(seed);
  }

  /**
   * A sentence that uses a rule, and is at most `spare` tokens longer than the shortest that does. It spends them on the
   * `wanted` alternatives, which it crosses out, or without those at random.
   */
  through(target: Rule, spare: number, wanted?: Set<number>): Word | undefined {
    const { form, shortest, grammar } = this;
    const least = shortest.margins[target.left] + shortest.lengthOf(target.right);
    if (least > LIMITS.tokens.max) return undefined;
    const path = [...shortest.pathTo(target.left), { rule: target, index: -1 }];
    let costs = wanted && this.costsOf(wanted);
    let steps = STEPS_PER_TOKEN * (least + spare + 1);
    const root: Branch = { symbol: form.root, children: [], step: 0 };
    const pending = [root];
    for (let branch; (branch = pending.pop());) {
      const { symbol, step } = branch;
      const forced = step === undefined ? undefined : path[step];
      const rules = steps-- > 0 ? rulesByLeft(form)[symbol] : [];
      const chosen = wanted && costs ? this.nearest(rules, spare, costs, wanted) : this.anyOf(rules, spare);
      const rule = forced?.rule ?? chosen ?? (shortest.bestRules[symbol] as Rule);
      if (!forced) spare -= this.extraOf(rule);
      if (wanted?.delete(alternativeOf(grammar, rule) ?? -1)) costs = this.costsOf(wanted);
      branch.children = rule.right.map((each, at) => ({
        symbol: each,
        children: [],
        step: at === forced?.index ? (step ?? 0) + 1 : undefined,
      }));
      // The child that is nearest to a wanted rule goes first, or a list would grow again and again for the same one.
      const urgencyOf = (child: Branch) =>
        child.step === undefined ? Math.min(costs?.[child.symbol] ?? 0, Number.MAX_VALUE) : -1;
      const open = branch.children.filter((child) => child.symbol >= form.terminalCount);
      pending.push(...open.sort((a, b) => urgencyOf(b) - urgencyOf(a)));
    }
    const leaves = postorder([root], ({ children }) => children).filter(({ symbol }) => symbol < form.terminalCount);
    return wordOf(leaves.map(({ symbol }) => symbol));
  }

  /** The tokens that a rule takes beyond the shortest of its left side. */
  private extraOf({ left, right }: Rule): number {
    return this.shortest.lengthOf(right) - this.shortest.lengths[left];
  }

  private anyOf(rules: readonly Rule[], spare: number): Rule | undefined {
    const fitting = spare > 0 ? rules.filter((rule) => this.extraOf(rule) <= spare) : [];
    return fitting.at(this.below(fitting.length));
  }

  /** A wanted rule, or else the one that leads to one for the fewest tokens. */
  private nearest(
    rules: readonly Rule[],
    spare: number,
    costs: readonly number[],
    wanted: ReadonlySet<number>,
  ): Rule | undefined {
    const own = rules.find(
      (rule) => this.extraOf(rule) <= spare && wanted.has(alternativeOf(this.grammar, rule) ?? -1),
    );
    const costOf = (rule: Rule) => this.extraOf(rule) + Math.min(...rule.right.map((symbol) => costs[symbol]));
    return own ?? rules.filter((rule) => Math.floor(costOf(rule)) <= spare).sort((a, b) => costOf(a) - costOf(b))[0];
  }

  /** By symbol, the fewest extra tokens with which it can use a wanted rule, by Dijkstra's algorithm. */
  private costsOf(wanted: ReadonlySet<number>): number[] {
    const alternatives = alternativesIn(this.grammar);
    const costs = new Array<number>(this.form.symbolCount).fill(Infinity);
    const open = new Heap<{ key: number; symbol: SymbolId }>();
    const offer = (rule: Rule, cost: number) => {
      const key = cost + this.extraOf(rule) + STEP_COST;
      if (key < costs[rule.left]) open.push({ key: (costs[rule.left] = key), symbol: rule.left });
    };
    for (const index of wanted) for (const rule of alternatives[index].rules) offer(rule, 0);
    for (let top; (top = open.pop());)
      if (top.key === costs[top.symbol]) for (const rule of this.users[top.symbol]) offer(rule, top.key);
    return costs;
  }
}
