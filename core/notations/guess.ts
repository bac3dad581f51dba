// Which notation a grammar is in, where no file extension says.
import { NearmissError } from '../base/errors.ts';
import { TREE_SITTER_SCRIPT, unreadNotationOf } from './unread.ts';
import { readNative } from './native/native.ts';
import { readPlain } from './plain/plain.ts';
import type { GrammarSyntax } from '../grammar/syntax.ts';
import { isForeign, notationOf, NOTATIONS, type Notation } from '../grammar/notation.ts';
import { looksLikePushdown } from './pushdown.ts';
import { READERS } from './readers.ts';
import { readTextbook, type TextbookReading } from './textbook/textbook.ts';

/** No textbook grammar is longer, so a longer text is not read twice. */
const LONGEST_TEXTBOOK = 50_000;

const hasErrors = ({ rules, problems }: GrammarSyntax) =>
  rules.length === 0 || problems.some(({ severity }) => severity === 'error');

/** By a file's extension, or else by its text. One in a notation that is not read is refused by that name. */
export function notationFor(fileName: string, source: string): Notation {
  const notation = notationOf(fileName) ?? guessNotation(source);
  const isDoubtful = () => {
    // Only this tool has the extensions of its own notations, so an error in such a file is the author's to see.
    if (notationOf(fileName) && !isForeign(notation)) return false;
    if (notation === 'native' || isForeign(notation)) return hasErrors(READERS[notation].read(source, {}, {}));
    return notation !== 'pushdown' && !/^\s*START\b/m.test(source);
  };
  const unread = unreadNotationOf(fileName, source, isDoubtful);
  if (unread === undefined) return notation;
  if (unread === TREE_SITTER_SCRIPT)
    throw new NearmissError(
      `${fileName || 'This'} is a script of tree-sitter's, and is not run. Use the src/grammar.json that \`tree-sitter generate\` writes`,
    );
  throw new NearmissError(
    `${fileName || 'This'} is a ${unread} grammar, and that notation is not read. These are: ${NOTATIONS.join(', ')}`,
  );
}

/** Goes by a header, or else by the first line that looks like a rule. A grammar that has meant something keeps its meaning. */
export function guessNotation(saved: string): Notation {
  const source = saved.replace(/^\uFEFF/, '').replaceAll('\u00a0', ' ');
  if (/^\s*(?:<\?xml[^>]*>\s*)?(?:<!--[^]*?-->\s*)*<structure[\s>]/.test(source)) return 'jflap';
  if (source.length <= LONGEST_TEXTBOOK && looksLikePushdown(source)) return 'pushdown';
  if (/^\s*\{\s*"/.test(source) && /"rules"\s*:\s*\{/.test(source)) return 'tree-sitter';
  if (/^(?:(?:lexer|parser) +)?grammar +\w+ *;/m.test(source)) return 'antlr';
  if (/^%%[ \t]*$/m.test(source) && /^\w+\s*:(?!:)/m.test(source)) return 'yacc';
  if (/^\w+\s*->.*(?:\{%|[\])"\w]:[*+?](?:\s|$))|^@builtin\s+"/m.test(source) && !/^\s*START\s*->/m.test(source))
    return 'nearley';
  if (/^%(?:import|ignore|declare)\s/m.test(source) && /^[?!]?\w+\s*:(?!:)/m.test(source)) return 'lark';
  const firstRule = /^[ \t]*(?:(@\w|[\p{L}\p{M}\p{N}_]+\s*=)|[^\s#]\S*?[ \t]*(?:->|→|::=))/mu.exec(source);
  const usual = firstRule && firstRule[1] === undefined ? 'plain' : 'native';
  if (source.length > LONGEST_TEXTBOOK || (usual === 'native' && !hasErrors(readNative(source)))) return usual;
  const book = readTextbook(source);
  // A native grammar with an error is still native, and its rules have no arrows.
  if (usual === 'native')
    return book.hasArrows && !hasErrors(book.syntax) && !/^\w+\s*=\s*[^\s>({]/m.test(source) ? 'textbook' : usual;
  return isMisreadAsPlain(readPlain(source), book) ? 'textbook' : usual;
}

/** A START rule, a template or backticks show that a grammar was written for the plain notation. */
function isMisreadAsPlain(plain: GrammarSyntax, { syntax, guesses, isLaidOut }: TextbookReading): boolean {
  if (plain.start.length > 0 || plain.rules.some(({ name }) => /.<.+>/.test(name.text))) return false;
  if (hasErrors(plain)) return !hasErrors(syntax);
  const names = new Set(syntax.rules.flatMap(({ name, alternatives }) => (alternatives.length > 0 ? name.text : [])));
  const items = plain.rules.flatMap(({ alternatives }) => alternatives.flatMap((each) => each.items));
  const literals = items.flatMap((term) => (term.kind === 'literal' ? term : []));
  // A context-sensitive grammar is better refused than misread.
  if (hasErrors(syntax))
    return (
      syntax.problems.some(({ kind }) => kind === 'context') &&
      plain.rules.some(({ name }) => name.text.length > 1 && literals.some(({ text }) => text.includes(name.text)))
    );
  if (literals.some(({ text, span }) => span.to - span.from > text.length)) return false;
  const nameSpans = syntax.rules.flatMap(({ alternatives }) =>
    alternatives.flatMap((each) =>
      each.items.flatMap((term) => (term.kind === 'name' && names.has(term.text) ? term.span : [])),
    ),
  );
  const hidesName = ({ span }: (typeof literals)[0]) =>
    nameSpans.some(({ from, to }) => span.from <= from && to <= span.to);
  const foreign = new Set(literals.map(({ text }) => text).filter((text) => /^[^\0-\x7f]$/u.test(text)));
  const isEmptyWord = (text: string) =>
    /^(?:[ϵ∊ɛє𝜀𝜖𝜆]|eps|epsilon|\\(?:var)?epsilon|\\lambda|%empty|<empty>|<epsilon>)$/iu.test(text);
  return (
    isLaidOut ||
    literals.some((each) => hidesName(each) || isEmptyWord(each.text) || /[^|]\||\|[^|]|[∣│¦｜]/.test(each.text)) ||
    (literals.length > 0 && literals.every(({ text }) => /^(["']).*\1$/.test(text))) ||
    guesses.some(
      ({ kind, text }) =>
        kind === 'range' ||
        (kind === 'empty' && foreign.size === 1 && foreign.has(text)) ||
        (kind === 'closer' && (plain.rules.length > 1 || plain.rules[0].alternatives.length > 1)),
    )
  );
}
