// JFLAP's grammars, and its pushdown automata, which go wherever a grammar does.
import type { XmlElement } from '@rgrove/parse-xml';
import type { Span } from '../../base/text.ts';
import { sequenceOf, type Reference } from '../../grammar/expression.ts';
import { problems } from '../../grammar/problems.ts';
import { emptySyntax, type GrammarSyntax, type Settings } from '../../grammar/syntax.ts';
import { AutomatonError } from '../../regular/machine.ts';
import { USUAL_BOTTOM, type Pushdown } from '../../regular/pushdown.ts';
import { syntaxOf } from '../pushdown.ts';
import { diagramIn } from './automaton.ts';
import { childrenOf, structureOf, textIn } from './xml.ts';

export function readJflap(source: string, settings: Settings = {}): GrammarSyntax {
  try {
    const { root, type } = structureOf(source, ['grammar', 'pda']);
    return type === 'pda' ? pushdownIn(root, settings) : grammarIn(root);
  } catch (error) {
    if (!(error instanceof AutomatonError)) throw error;
    const span = { from: error.offset, to: error.offset };
    const hint = 'Save a grammar or a pushdown automaton from JFLAP.';
    return { ...emptySyntax('jflap'), problems: [problems.syntax(span, error.message, hint)] };
  }
}

function spanOf(element: XmlElement, name?: string): Span {
  const { start, end } = (name && childrenOf(element, name).at(0)) || element;
  return { from: start, to: end };
}

/** In JFLAP each character is a symbol. */
function symbolsIn(element: XmlElement, name: string, found: GrammarSyntax['problems']): string[] {
  const text = textIn(element, name)
    .trim()
    .replace(/^[λε]$/, '');
  if (/\s/.test(text))
    found.push(
      problems.notImported(
        spanOf(element, name),
        'The spaces of this rule are left out',
        'JFLAP takes each for a terminal.',
      ),
    );
  return [...text.replace(/\s/g, '')];
}

/** Each capital is a nonterminal. */
function grammarIn(root: XmlElement): GrammarSyntax {
  const syntax = emptySyntax('jflap');
  for (const production of childrenOf(root, 'production')) {
    const name = { text: textIn(production, 'left').trim(), span: spanOf(production, 'left') };
    const span = spanOf(production, 'right');
    const right = symbolsIn(production, 'right', syntax.problems);
    if (name.text === '' && right.length === 0) continue;
    if (!/^\p{Lu}$/u.test(name.text)) syntax.problems.push(problems.notContextFree(name));
    const items = right.map((text): Reference => ({ kind: /\p{Lu}/u.test(text) ? 'name' : 'literal', text, span }));
    syntax.rules.push({ name, alternatives: [sequenceOf(items, span)] });
  }
  const used = syntax.rules.flatMap(({ alternatives }) => alternatives[0].items);
  for (const term of used)
    if (term.kind === 'name' && !syntax.rules.some(({ name }) => name.text === term.text))
      syntax.rules.push({ name: term, alternatives: [] });
  return syntax;
}

/** The file does not say how it accepts, since JFLAP asks at each run. So that is a setting. */
function pushdownIn(root: XmlElement, settings: Settings): GrammarSyntax {
  const found: GrammarSyntax['problems'] = [];
  const { states, arcs } = diagramIn(root);
  const moves = arcs.map(({ from, to, element }) => {
    const [read, pop, push] = ['read', 'pop', 'push'].map((name) => symbolsIn(element, name, found));
    return { from, to, read, pop, push, span: spanOf(element) };
  });
  const values: Pushdown['accepts'][] = states.some(({ final }) => final) ? ['final', 'empty'] : ['empty', 'final'];
  const accepts = values.find((value) => value === settings.accept) ?? values[0];
  const syntax = syntaxOf({ states, arcs: moves, bottom: USUAL_BOTTOM, accepts }, 'jflap');
  syntax.settings.push({ name: 'accept', values, value: accepts, about: 'by final state, or by empty stack' });
  syntax.problems.push(...found);
  return syntax;
}
