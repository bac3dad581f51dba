// What a grammar's own tool would refuse or warn of. Its reader has found most of that. Here are left recursion and
// loops that read nothing, which ANTLR and llama.cpp refuse, each with the rewriting that an export would make.
import { getOrAdd } from '../../base/collections.ts';
import type { Problem } from '../../base/errors.ts';
import { childrenOf, type Definition, type Expression } from '../../grammar/expression.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import { objectionsOf } from '../../grammar/problems.ts';
import { Emptiness } from '../convert/emptiness.ts';
import { isTolerated, leftRecursionsIn } from '../convert/left-recursion.ts';
import { listing } from '../convert/notes.ts';
import { itemsOf, nameOf, namesIn, type Rules, type Term } from '../convert/term.ts';
import { rewritingOf, type Notation } from './rewriting.ts';

interface Tool extends Notation {
  name: string;
  advice: string;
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
    this.rules = new Map(
      definitions.map(({ name, body }) => [name.text, childrenOf(body).map((each) => this.termOf(each))]),
    );
    this.emptiness = new Emptiness(new Map(this.rules));
  }

  problems(): Problem[] {
    const { definitions, rules, source } = this;
    const loops = [...definitions.values()].flatMap(({ name, body }) => this.ofLoops(name.text, body));
    const found = [...leftRecursionsIn(rules, this.emptiness).flatMap((group) => this.ofRecursion(group)), ...loops];
    const faulty = found.flatMap((finding) => finding.faulty ?? []);
    const written = { definitions, rules, source, faulty, leaves: [...this.leaves.keys()] };
    const fix = found.some((finding) => finding.faulty) ? rewritingOf(written, this.tool) : undefined;
    return found.map((finding) => (fix && finding.faulty ? { ...finding.problem, fixes: [fix] } : finding.problem));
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
      const reason =
        others.length > 0 ? `${listing(group)} can begin with one another` : `${first} can begin with itself`;
      const where = others.length > 0 || tool.tolerance === 'none' ? '' : ', in a way that is not direct';
      return [{ problem: refusal(span, reason + where, tool.advice), faulty: others.length > 0 ? [] : group }];
    }
    const recurs = (alternative: Term) => namesIn(itemsOf(alternative).at(0) ?? alternative)[0] === first;
    if (!rules.get(first)?.every(recurs)) return [];
    return [
      { problem: refusal(span, `every alternative of ${first} begins with ${first}`, 'Give it one that does not.') },
    ];
  }

  private ofLoops(rule: string, term: Expression): Finding[] {
    const inner = childrenOf(term).flatMap((child) => this.ofLoops(rule, child));
    if (term.kind !== 'repeat') return inner;
    const { refusal, warning, doubt } = objectionsOf(this.tool.name);
    const isLoop = term.max === Infinity;
    if (isLoop && mayBeEnd(term.item))
      return [
        ...inner,
        { problem: refusal(term.span, `${rule} repeats something that can be EOF`, 'Put EOF after the loop.') },
      ];
    if (!this.emptiness.isNullable(this.termOf(term.item))) return inner;
    const hint = 'Make what is inside read something.';
    // llama.cpp sees only some of the ways in which it can be.
    const objection = this.tool.tolerance === 'none' ? doubt : refusal;
    if (isLoop)
      return [
        ...inner,
        { problem: objection(term.span, `${rule} repeats something that can be empty`, hint), faulty: [rule] },
      ];
    if (this.tool.tolerance === 'none' || term.isLazy) return inner;
    return [
      ...inner,
      { problem: warning(term.span, `${rule} has an option that can be empty anyway`, hint), faulty: [rule] },
    ];
  }
}

interface Finding {
  problem: Problem;
  /** Present if the rewriting puts it right: the rules that it has to write anew. */
  faulty?: readonly string[];
}

function mayBeEnd(term: Expression): boolean {
  const only = term.kind === 'sequence' && term.items.length > 1 ? [] : childrenOf(term);
  return term.kind === 'end' || only.some(mayBeEnd);
}
