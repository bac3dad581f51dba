// Reads the plain notation (.tidy). docs/notations.md describes it.
import type { Located, Span } from '../../base/text.ts';
import { exampleOf } from '../example-lines.ts';
import { misreadingsIn } from './misreadings.ts';
import { scanPlain } from './scanner.ts';
import { instantiateTemplates, type PlainRule } from './templates.ts';
import { problems } from '../../grammar/problems.ts';
import { emptySyntax, type GrammarSyntax } from '../../grammar/syntax.ts';
import type { Reference } from '../../grammar/expression.ts';

const START = 'START';
const EMPTY = 'ε';

export function readPlain(source: string): GrammarSyntax {
  const grammar = emptySyntax('plain');
  const written: PlainRule[] = [];
  const lines = scanPlain(source);
  for (const line of lines) {
    if (line.kind === 'snippet') {
      const text = source.slice(line.span.from, line.span.to).trim();
      grammar.examples.push({ ...exampleOf(text), span: line.span });
    }
    if (line.kind !== 'rule') continue;
    if (line.left.length === 1) written.push({ name: line.left[0], alternatives: splitAtBars(line.right, line.arrow) });
    else grammar.problems.push(badLeftSide(line.left, line.arrow));
  }

  const rules = instantiateTemplates(written);
  const nonterminals = new Set(rules.map((rule) => rule.name.text));
  grammar.rules = rules.map(({ name, alternatives }) => ({
    name,
    alternatives: alternatives.map(({ words, span }) => ({
      kind: 'sequence',
      items: words.filter((word) => word.text !== EMPTY).map((word) => referenceTo(word, nonterminals)),
      span,
    })),
  }));
  const start = rules.find((rule) => rule.name.text === START);
  if (start) grammar.start.push(start.name);
  grammar.problems.push(...misreadingsIn(source, lines, nonterminals));
  return grammar;
}

function splitAtBars(words: readonly Located[], arrow: Span): PlainRule['alternatives'] {
  const alternatives: PlainRule['alternatives'] = [{ words: [], span: arrow }];
  for (const word of words) {
    const last = alternatives[alternatives.length - 1];
    if (word.text === '|') alternatives.push({ words: [], span: word.span });
    else last.span = { from: last.words.push(word) === 1 ? word.span.from : last.span.from, to: word.span.to };
  }
  return alternatives;
}

function referenceTo({ text, span }: Located, nonterminals: ReadonlySet<string>): Reference {
  if (/^`.+`$/.test(text)) return { kind: 'literal', text: text.slice(1, -1), span };
  return { kind: nonterminals.has(text) ? 'name' : 'literal', text, span };
}

function badLeftSide(left: readonly Located[], arrow: Span) {
  if (left.length === 0)
    return problems.syntax(arrow, 'This rule has no left side', 'Write a nonterminal before the arrow.');
  return problems.syntax(
    { from: left[0].span.from, to: left[left.length - 1].span.to },
    `The left side of a rule is one symbol, not ${left.length}`,
    'Join the words into one name. If this line is a comment, take its arrow out.',
  );
}
