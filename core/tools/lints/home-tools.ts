// What a grammar's own tool would refuse or warn of. Its reader has found most of that. Here are left recursion and
// loops that read nothing, which ANTLR and llama.cpp refuse, each with the rewriting that an export would make.
import { getOrAdd } from '../../base/collections.ts';
import { LimitError, type Problem } from '../../base/errors.ts';
import type { Span, TextEdit } from '../../base/text.ts';
import { childrenOf, type Definition, type Expression } from '../../grammar/expression.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { objectionsOf } from '../../grammar/problems.ts';
import { Emptiness } from '../convert/emptiness.ts';
import { isTolerated, leftRecursionsIn, withoutLeftRecursion, type Tolerance } from '../convert/left-recursion.ts';
import { listing } from '../convert/notes.ts';
import { printed, type Style } from '../convert/printer.ts';
import { usedRules } from '../convert/rules.ts';
import { itemsOf, keyOf, mapLeaves, nameOf, namesIn, type Rules, type Term } from '../convert/term.ts';

interface Tool {
  name: string;
  tolerance: Tolerance;
  advice: string;
  /** What a rewriting would lose, outside strings and sets: code, labels and comments. */
  unwritable: RegExp;
  style: Pick<Style, 'empty' | 'hasCounts'>;
  /** What stands between a rule's name and its body, and after that. */
  defines: string;
  ends: string;
  spelt(name: string): string;
}

const TOOLS: Partial<Record<Grammar['notation'], Tool>> = {
  antlr: {
    name: 'ANTLR',
    tolerance: 'direct',
    advice: 'It takes only an alternative whose first item is its own rule, outside brackets and with more after it.',
    unwritable: /[{=#<[]|\/[/*]|[*+?]\?/,
    style: { empty: '' },
    defines: ' : ',
    ends: ' ;',
    spelt: (name) => name,
  },
  gbnf: {
    name: 'llama.cpp',
    tolerance: 'none',
    advice: 'Write the recursion as a repetition.',
    unwritable: /#/,
    style: { empty: '""', hasCounts: true },
    defines: ' ::= ',
    ends: '',
    spelt: (name) => name.replace(/_(?=nonempty|\d+$)/g, '-'),
  },
};

const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|(?<!\w)\[(?:[^\]\\]|\\.)*\]/g;

export function homeToolProblems({ syntax, notation }: Grammar, source: string): Problem[] {
  const tool = TOOLS[notation];
  const found = tool && syntax.asWritten ? new Review(syntax.asWritten, source, tool).problems() : [];
  return [...syntax.objections, ...found];
}

class Review {
  private readonly definitions: Map<string, Definition>;
  private readonly rules: Rules;
  private readonly emptiness: Emptiness;
  /** The numbers of the leaves that are no rules, by their text in the source. */
  private readonly leaves = new Map<string, number>();

  constructor(
    definitions: readonly Definition[],
    private readonly source: string,
    private readonly tool: Tool,
  ) {
    this.definitions = new Map(definitions.map((definition) => [definition.name.text, definition]));
    this.rules = new Map(definitions.map(({ name, body }) => [name.text, childrenOf(body).map((each) => this.termOf(each))]));
    this.emptiness = new Emptiness(new Map(this.rules));
  }

  problems(): Problem[] {
    const loops = [...this.definitions.values()].flatMap(({ name, body }) => this.ofLoops(name.text, body));
    const found = [...leftRecursionsIn(this.rules, this.emptiness).flatMap((group) => this.ofRecursion(group)), ...loops];
    const fix = found.some(({ isMendable }) => isMendable) ? this.rewriting() : undefined;
    return found.map(({ problem, isMendable }) => (fix && isMendable ? { ...problem, fixes: [fix] } : problem));
  }

  /** With its brackets as they were written, since they matter to ANTLR. */
  private termOf(term: Expression): Term {
    if ('items' in term) return { kind: term.kind, items: term.items.map((item) => this.termOf(item)) };
    if (term.kind === 'repeat') return { kind: 'repeat', item: this.termOf(term.item), min: term.min, max: term.max };
    if (term.kind === 'name' && this.definitions.has(term.text)) return nameOf(term.text);
    if (term.kind === 'predicate') return { kind: 'look', isNegated: false, isBehind: false };
    if (term.kind === 'literal' && term.text === '') return { kind: 'sequence', items: [] };
    const text = this.source.slice(term.span.from, term.span.to);
    return { kind: 'token', terminal: getOrAdd(this.leaves, text, () => this.leaves.size) };
  }

  private ofRecursion(group: readonly string[]): Finding[] {
    const { rules, emptiness, tool } = this;
    const [first, ...others] = group;
    const { span } = (this.definitions.get(first) as Definition).name;
    const { refusal } = objectionsOf(tool.name);
    if (!isTolerated(group, rules, emptiness, tool.tolerance)) {
      const reason = others.length > 0 ? `${listing(group)} can begin with one another` : `${first} can begin with itself`;
      const where = others.length > 0 || tool.tolerance === 'none' ? '' : ', in a way that is not direct';
      return [{ problem: refusal(span, reason + where, tool.advice), isMendable: true }];
    }
    const recurs = (alternative: Term) => namesIn(itemsOf(alternative).at(0) ?? alternative)[0] === first;
    if (!rules.get(first)?.every(recurs)) return [];
    return [{ problem: refusal(span, `every alternative of ${first} begins with ${first}`, 'Give it one that does not.') }];
  }

  private ofLoops(rule: string, term: Expression): Finding[] {
    const inner = childrenOf(term).flatMap((child) => this.ofLoops(rule, child));
    if (term.kind !== 'repeat') return inner;
    const { refusal, warning, doubt } = objectionsOf(this.tool.name);
    const isLoop = term.max === Infinity;
    if (isLoop && mayBeEnd(term.item))
      return [...inner, { problem: refusal(term.span, `${rule} repeats something that can be EOF`, 'Put EOF after the loop.') }];
    if (!this.emptiness.isNullable(this.termOf(term.item))) return inner;
    const hint = 'Make what is inside read something.';
    // llama.cpp sees only some of the ways in which it can be.
    const objection = this.tool.tolerance === 'none' ? doubt : refusal;
    if (isLoop) return [...inner, { problem: objection(term.span, `${rule} repeats something that can be empty`, hint), isMendable: true }];
    if (this.tool.tolerance === 'none' || term.isLazy) return inner;
    return [...inner, { problem: warning(term.span, `${rule} has an option that can be empty anyway`, hint), isMendable: true }];
  }

  /** It keeps the language. There is none if it would drop code, labels or comments, or change another file. */
  private rewriting(): NonNullable<Problem['fixes']>[0] | undefined {
    const { source, tool, definitions } = this;
    const rewritten = this.rewritten();
    if (!rewritten) return undefined;
    const keysOf = (alternatives: readonly Term[] = []) =>
      [...new Set(alternatives.map((each) => keyOf(mapLeaves(each, (leaf) => leaf))))].join();
    // Needless brackets are no difference, but may be all that is wrong with a rule.
    const isBracketed = (name: string) =>
      leftRecursionsIn(this.rules, this.emptiness, [name]).some((group) => !isTolerated(group, this.rules, this.emptiness, tool.tolerance));
    const changed = [...definitions.keys()].filter((name) => isBracketed(name) || keysOf(rewritten.get(name)) !== keysOf(this.rules.get(name)));
    const roots = [...this.rules.keys()].filter((name, at) => at === 0 || !this.isUsed(name));
    const used = usedRules(new Map([['', roots.map(nameOf)], ...rewritten]));
    const before = usedRules(new Map([['', roots.map(nameOf)], ...this.rules]));
    const idle = [...before.keys()].filter((name) => !used.has(name));
    const touched = [...new Set([...changed, ...idle])].map((name) => definitions.get(name) as Definition);
    const inlined = leftRecursionsIn(this.rules).flatMap((group) => (group.some((name) => changed.includes(name)) ? group : []));
    const isPlain = (definition: Definition) => {
      const { from, to } = this.spanOf(definition);
      return !definition.name.span.inFile && !tool.unwritable.test(source.slice(from, to).replace(QUOTED, '').replace('::=', ''));
    };
    if (changed.length === 0 || ![...touched, ...inlined.flatMap((name) => definitions.get(name) ?? [])].every(isPlain)) return undefined;

    const lineEnd = /\r?\n/.exec(source)?.[0] ?? '\n';
    const texts = [...this.leaves.keys()];
    const style: Style = {
      ...tool.style,
      leaf: (leaf) => (leaf.kind === 'token' ? texts[leaf.terminal] : leaf.kind === 'name' ? tool.spelt(leaf.name) : []),
    };
    const textOf = (name: string) => {
      const alternatives = rewritten.get(name)?.map((each) => printed(each, style)) ?? [];
      return tool.spelt(name) + tool.defines + alternatives.join(' | ') + tool.ends;
    };
    const added = [...used.keys()].filter((name) => name !== '' && !definitions.has(name)).map(textOf);
    const kept = touched.filter(({ name }) => used.has(name.text));
    const edits = touched.map((definition): TextEdit => {
      const { from, to } = this.spanOf(definition);
      if (!kept.includes(definition)) return { from, to: to + (/^[ \t]*\r?\n/.exec(source.slice(to))?.[0].length ?? 0), insert: '' };
      return { from, to, insert: [textOf(definition.name.text), ...(definition === kept[0] ? added : [])].join(lineEnd) };
    });
    return { title: `Rewrite ${listing(kept.map(({ name }) => name.text))}`, edits: edits.sort((a, b) => a.from - b.from) };
  }

  /** Undefined if it is too large, or leaves a rule with no text. */
  private rewritten(): Rules | undefined {
    try {
      const plain = new Map(Array.from(this.rules, ([name, own]) => [name, own.map((each) => mapLeaves(each, (leaf) => leaf))]));
      const rules = withoutLeftRecursion(plain, this.tool.tolerance);
      return [...rules.values()].some(({ length }) => length === 0) ? undefined : rules;
    } catch (error) {
      if (error instanceof LimitError) return undefined;
      throw error;
    }
  }

  private isUsed(name: string): boolean {
    return [...this.rules].some(([user, own]) => user !== name && own.some((each) => namesIn(each).includes(name)));
  }

  private spanOf({ name, body }: Definition): Span {
    const end = Math.max(name.span.to, ...childrenOf(body).map(({ span }) => span.to));
    return { from: name.span.from, to: this.tool.ends === '' ? end : this.source.indexOf(';', end) + 1 };
  }
}

interface Finding {
  problem: Problem;
  /** Whether the rewriting puts it right. */
  isMendable?: boolean;
}

function mayBeEnd(term: Expression): boolean {
  const only = term.kind === 'sequence' && term.items.length > 1 ? [] : childrenOf(term);
  return term.kind === 'end' || only.some(mayBeEnd);
}
