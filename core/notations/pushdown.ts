// A pushdown automaton, wherever a grammar goes.
import { getOrAdd } from '../base/collections.ts';
import { linesOf, type Span } from '../base/text.ts';
import { sequenceOf, type Reference } from '../grammar/expression.ts';
import type { Notation } from '../grammar/notation.ts';
import { problems } from '../grammar/problems.ts';
import { emptySyntax, type GrammarSyntax, type RuleSyntax } from '../grammar/syntax.ts';
import { tripleRules, TRIPLES_START } from '../grammar/triples.ts';
import { AutomatonError } from '../regular/machine.ts';
import { readPushdown, type Pushdown } from '../regular/pushdown.ts';
import { exampleOf } from './example-lines.ts';
import type { Highlight } from './roles.ts';

const DIVIDER = /^[ \t]*-{3,}[ \t]*$/m;
const TOP = { from: 0, to: 0 };

/** Whether a text has a line such as `p -> q: a, Z → A Z`, and one that only an automaton has. */
export function looksLikePushdown(source: string): boolean {
  const hasMove = /^[ \t]*[^\s:]+?[ \t]*(?:->|→)[ \t]*[^\s:]+[ \t]*:[^,\n]*,[^\n]*?(?:->|[→/;])/m.test(source);
  return hasMove && /^[ \t]*(?:start|initial|final|accepts?|stack|by):?[ \t]+(?!->|→|::?=|=)\S/m.test(source);
}

export function readTypedPushdown(source: string): GrammarSyntax {
  const end = DIVIDER.exec(source)?.index ?? source.length;
  try {
    const syntax = syntaxOf(readPushdown(source.slice(0, end)), 'pushdown');
    for (const span of linesOf(source).filter(({ from }) => from > end)) {
      const line = source.slice(span.from, span.to).trim();
      if (line !== '') syntax.examples.push({ ...exampleOf(line), span });
    }
    return syntax;
  } catch (error) {
    if (!(error instanceof AutomatonError)) throw error;
    const line = linesOf(source).find(({ to }) => to >= error.offset) ?? TOP;
    const [message, ...hints] = error.message.split('. ');
    return {
      ...emptySyntax('pushdown'),
      problems: [problems.syntax(line, message, hints.map((hint) => `${hint}.`).join(' '))],
    };
  }
}

/** Each rule has the place of the move that it makes. */
export function syntaxOf(pushdown: Pushdown, notation: Notation): GrammarSyntax {
  const triples = tripleRules(pushdown);
  const rules = new Map<string, RuleSyntax>([
    [TRIPLES_START, { name: { text: TRIPLES_START, span: TOP }, alternatives: [] }],
  ]);
  for (const { left, read, children, move } of triples) {
    const span: Span = pushdown.arcs[move ?? -1]?.span ?? TOP;
    const terms = (kind: Reference['kind'], texts: readonly string[]) => texts.map((text) => ({ kind, text, span }));
    const alternative = sequenceOf([...terms('literal', read), ...terms('name', children)], span);
    getOrAdd(rules, left, () => ({ name: { text: left, span }, alternatives: [] })).alternatives.push(alternative);
  }
  const made = new Set(triples.map(({ move }) => move));
  const idle = triples.length > 0 ? pushdown.arcs.filter((_, move) => !made.has(move)) : [];
  return {
    ...emptySyntax(notation),
    pushdown,
    rules: [...rules.values()],
    problems: idle.map(({ span = TOP }) => problems.idleMove(span)),
  };
}

const PARTS =
  /(?<comment>^[ \t]*#.*)|(?<keyword>^[ \t]*(?:start|initial|final|stack|symbols|at|(?:accepts? +)?by .*|accept)\b(?![ \t]*(?:->|→)))|(?<nonterminal>^[ \t]*[^\s:]+?(?=[ \t]*(?:->|→))|[^\s:>→]+(?=[ \t]*:))|(?<operator>->|→|ε)/gm;

export function pushdownHighlights(source: string): Highlight[] {
  const rules = source.slice(0, DIVIDER.exec(source)?.index);
  return Array.from(rules.matchAll(PARTS), ({ 0: text, index, groups = {} }) => ({
    from: index,
    to: index + text.length,
    role: Object.keys(groups).find((role) => groups[role] !== undefined) as Highlight['role'],
  }));
}
