// JFLAP's .jff files, which are XML.
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { enforceLimit } from '../../base/limits.ts';
import { AutomatonError } from '../../regular/machine.ts';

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
    throw new AutomatonError(
      `This is not a JFLAP file: ${error.message.replace(/ \(line [^]*/, '')}`,
      Math.min(error.pos, source.length),
    );
  }
  if (root?.name !== 'structure') throw new AutomatonError('This is not a JFLAP file: it has no <structure>', 0);
  const type = textIn(root, 'type').trim();
  if (!wanted.includes(type))
    throw new AutomatonError(
      `This JFLAP file holds ${KINDS[type] ?? `the type "${type}"`}, and not ${KINDS[wanted[0]]}`,
      0,
    );
  return { root, type };
}
