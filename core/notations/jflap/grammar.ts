// JFLAP's .jff files, which are XML. Its grammars are read here, and its automata in automaton.ts.
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { NearmissError } from '../../base/errors.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { Span } from '../../base/text.ts';
import { problems } from '../../grammar/problems.ts';
import { emptySyntax, type GrammarSyntax } from '../../grammar/syntax.ts';
import { sequenceOf, type Reference } from '../../grammar/expression.ts';

export class JflapError extends NearmissError {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

const KINDS: Record<string, string> = {
  grammar: 'a grammar',
  fa: 'a finite automaton',
  re: 'a regular expression',
  pda: 'a pushdown automaton',
  turing: 'a Turing machine',
};

export function childrenOf(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child): child is XmlElement => child instanceof XmlElement && child.name === name);
}

export const textIn = (element: XmlElement, name: string): string => childrenOf(element, name).at(0)?.text ?? '';

const NOT_A_TAG = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)/;
const TAG = /<(?!!)[^<>"']*(?:(?:"[^<"]*"|'[^<']*')[^<>"']*)*>/;

/** The XML parser recurses, so this is found before it runs. */
function nestingOf(source: string): number {
  let depth = 0;
  let deepest = 0;
  for (const [, tag] of source.matchAll(new RegExp(`${NOT_A_TAG.source}|(${TAG.source})`, 'g'))) {
    if (tag === undefined || tag.endsWith('/>')) continue;
    depth += tag.startsWith('</') ? -1 : 1;
    deepest = Math.max(deepest, depth);
  }
  return deepest;
}

/** The root element, if the file holds one of the wanted types. */
export function structureOf(source: string, wanted: readonly string[]): { root: XmlElement; type: string } {
  enforceLimit('xmlNesting', nestingOf(source));
  let root;
  try {
    root = parseXml(source, { includeOffsets: true }).root;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    throw new JflapError(
      `This is not a JFLAP file: ${error.message.replace(/ \(line [^]*/, '')}`,
      Math.min(error.pos, source.length),
    );
  }
  if (root?.name !== 'structure') throw new JflapError('This is not a JFLAP file: it has no <structure>', 0);
  const type = textIn(root, 'type').trim();
  if (!wanted.includes(type))
    throw new JflapError(
      `This JFLAP file holds ${KINDS[type] ?? `the type "${type}"`}, and not ${KINDS[wanted[0]]}`,
      0,
    );
  return { root, type };
}

/** In JFLAP each character is a symbol, and each capital is a nonterminal. */
export function readJflap(source: string): GrammarSyntax {
  const syntax = emptySyntax('jflap');
  const spanOf = (element: XmlElement, name: string): Span => {
    const { start, end } = childrenOf(element, name).at(0) ?? element;
    return { from: start, to: end };
  };
  try {
    for (const production of childrenOf(structureOf(source, ['grammar']).root, 'production')) {
      const name = { text: textIn(production, 'left').trim(), span: spanOf(production, 'left') };
      const span = spanOf(production, 'right');
      const right = textIn(production, 'right')
        .trim()
        .replace(/^[λε]$/, '');
      if (name.text === '' && right === '') continue;
      if (!/^\p{Lu}$/u.test(name.text)) syntax.problems.push(problems.notContextFree(name));
      if (/\s/.test(right))
        syntax.problems.push(
          problems.notImported(span, 'The spaces of this rule are left out', 'JFLAP takes each for a terminal.'),
        );
      const items = [...right.replace(/\s/g, '')].map((text): Reference => ({
        kind: /\p{Lu}/u.test(text) ? 'name' : 'literal',
        text,
        span,
      }));
      syntax.rules.push({ name, alternatives: [sequenceOf(items, span)] });
    }
  } catch (error) {
    if (!(error instanceof JflapError)) throw error;
    syntax.problems.push(
      problems.syntax({ from: error.offset, to: error.offset }, error.message, 'Save a grammar from JFLAP.'),
    );
  }
  const used = syntax.rules.flatMap(({ alternatives }) => alternatives[0].items);
  for (const term of used)
    if (term.kind === 'name' && !syntax.rules.some(({ name }) => name.text === term.text))
      syntax.rules.push({ name: term, alternatives: [] });
  return syntax;
}
