import type { Span } from '../base/text.ts';
import { scanForeign } from './importing/formats.ts';
import { scanNative } from './native/scanner.ts';
import { scanPlain } from './plain/scanner.ts';
import { isForeign, type Dialect } from '../grammar/syntax.ts';
import { readTextbook } from './textbook/textbook.ts';

/** A place where a rule's or a token's name is written. */
export interface Occurrence extends Span {
  name: string;
  isDefinition: boolean;
}

const DEFINES = /^(::=|:|=\/?|-+>)$/;

/**
 * Works on lexemes and not on the parse, so that it still works while the grammar has errors.
 * `isDefinedElsewhere` tells of the grammar's other files.
 */
export function occurrencesIn(
  source: string,
  dialect: Dialect,
  isDefinedElsewhere?: (name: string) => boolean,
): Occurrence[] {
  const all = candidatesIn(source, dialect);
  // A name that nothing defines is a keyword, a label or an error.
  const defined = new Set(all.flatMap(({ name, isDefinition }) => (isDefinition ? name : [])));
  return all.filter(({ name }) => defined.has(name) || isDefinedElsewhere?.(name));
}

function candidatesIn(source: string, dialect: Dialect): Occurrence[] {
  if (dialect === 'jflap' || dialect === 'table') return [];
  if (dialect === 'lex') return inLexer(source);
  if (isForeign(dialect)) return inForeign(source, dialect);
  return { textbook: inTextbook, plain: inPlain, native: inNative }[dialect](source);
}

/** A rule defines the token that it returns, or in grmtools the one that it ends with. */
function inLexer(source: string): Occurrence[] {
  const tokens = source.matchAll(
    /\breturn\b[\s(]*(?:\w+(?:::|\())*(?:make_)?([A-Za-z_]\w*)|[ \t]["'](\w+)["'][ \t]*$/dgm,
  );
  return Array.from(tokens, ({ indices }) => {
    const [from, to] = indices?.[1] ?? indices?.[2] ?? [0, 0];
    return { name: source.slice(from, to), from, to, isDefinition: true };
  });
}

function inTextbook(source: string): Occurrence[] {
  return readTextbook(source).highlights.flatMap(({ from, to, role }) =>
    role === 'definition' || role === 'nonterminal'
      ? { name: source.slice(from, to), from, to, isDefinition: role === 'definition' }
      : [],
  );
}

function inPlain(source: string): Occurrence[] {
  return scanPlain(source).flatMap((line) =>
    line.kind !== 'rule'
      ? []
      : [...line.left, ...line.right].flatMap((word) =>
          // A template's name and each of its arguments is a name of its own.
          Array.from(word.text.matchAll(/^<.*>$|^`.*`$|[^<>,]+/g), ({ 0: name, index }) => ({
            name,
            from: word.span.from + index,
            to: word.span.from + index + name.length,
            isDefinition: index === 0 && line.left.includes(word),
          })),
        ),
  );
}

function inNative(source: string): Occurrence[] {
  const lexemes = scanNative(source).filter(({ kind }) => kind !== 'comment');
  return lexemes.flatMap(({ kind, text, from, to }, at): Occurrence[] => {
    if (kind === 'pattern')
      return Array.from(text.matchAll(/(?<!\\[pPu]?)\{([\p{L}_][\p{L}\p{M}\p{N}_]*)\}/gu), ({ 1: name, index }) => ({
        name,
        from: from + index + 1,
        to: from + index + 1 + name.length,
        isDefinition: false,
      }));
    const isLayout = lexemes.slice(Math.max(at - 3, 0), at).some((before) => before.text === '@layout');
    return kind === 'name' && lexemes[at - 1]?.text !== '@model'
      ? [{ name: text, from, to, isDefinition: isLayout || lexemes[at + 1]?.text === '=' }]
      : [];
  });
}

function inForeign(source: string, notation: Parameters<typeof scanForeign>[1]): Occurrence[] {
  const lexemes = scanForeign(source, notation).filter(({ kind }) => kind !== 'comment');
  let declares = false;
  return lexemes.flatMap(({ kind, text, from, to }, at): Occurrence[] => {
    if (kind === 'directive') declares = text === '%token';
    if (kind !== 'name') return [];
    const punctuation = lexemes[at + (notation === 'lark' && lexemes[at + 1]?.text === '.' ? 3 : 1)]?.text ?? '';
    const isDefinition = declares || (DEFINES.test(punctuation) && !(notation === 'antlr' && punctuation !== ':'));
    const margin = Number(text.startsWith('<'));
    const name = source.slice(from + margin, to - margin);
    return [
      { name: notation === 'abnf' ? name.toLowerCase() : name, from: from + margin, to: to - margin, isDefinition },
    ];
  });
}
