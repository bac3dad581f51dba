// Edits and parse errors, in words.
import { locate, type Diagnostic } from '../base/errors.ts';
import { isWordLike } from '../base/text.ts';
import type { Grammar, SymbolId } from '../grammar/grammar.ts';
import { textOf, type Snippet, type Token } from '../lexer/token.ts';
import type { TokenEdit } from './alignment.ts';
import type { Misreading } from './verify/misreading.ts';

const LONGEST_QUOTE = 24;

export function summarize(grammar: Grammar, snippet: Snippet, edits: readonly TokenEdit[]): string {
  const phrases = edits.map(({ kind, at, terminal }, index) => {
    const token = snippet.tokens[at];
    if (kind !== 'substitute') {
      const what = kind === 'insert' ? nameOf(grammar, terminal) : quote(grammar, snippet, token);
      return edits[index - 1]?.kind === kind ? ` ${what}` : ` · ${kind} ${what}`;
    }
    const written = nameOf(grammar, terminal);
    return token.mend?.terminal === terminal
      ? ` · mend ${written}`
      : ` · ${quote(grammar, snippet, token)} → ${written}`;
  });
  return phrases.join('').slice(' · '.length);
}

/** Why the parser refused a token. */
export function syntaxError(grammar: Grammar, snippet: Snippet, errorAt: number, misreading?: Misreading): Diagnostic {
  const { text, tokens } = snippet;
  const end = text.trimEnd().length;
  const token = misreading?.token ?? tokens.at(errorAt);
  const { from, to } = token && token.from < end ? token : { from: end, to: end };
  return locate(text, {
    kind: token?.misnamed === undefined ? 'syntax' : 'name',
    severity: 'error',
    from,
    to,
    message: misreading ? howMisread(grammar, snippet, misreading) : complaint(grammar, snippet, token),
  });
}

function howMisread(grammar: Grammar, snippet: Snippet, { token, wanted }: Misreading): string {
  const typed = textOf(snippet, token);
  const read = grammar.terminals[token.terminal];
  const other = grammar.terminals[wanted];
  const asRead = read.name !== read.text ? read.name : isWordLike(typed) ? 'a keyword' : 'one token';
  const asWanted =
    other.name === other.text && other.text !== typed ? `\`${visible(other.name)}\`` : ruleOf(grammar, wanted);
  return `\`${shown(typed)}\` was read as ${asRead}, where ${asWanted} could come`;
}

/** A literal of another tool may have a rule with a name of its own. */
function ruleOf({ lexicon: { lexer }, terminals }: Grammar, terminal: SymbolId): string {
  const rule = terminals[terminal].kind === 'literal' && lexer.rules.find((each) => each.terminals.includes(terminal));
  return rule ? rule.name.text : terminals[terminal].name;
}

function complaint(grammar: Grammar, snippet: Snippet, token: Token | undefined): string {
  if (!token) return snippet.tokens.length === 0 ? 'The empty text is not valid' : 'The text ends too soon';
  if (token.misnamed !== undefined) {
    const unknown = `${quote(grammar, snippet, token)} is not a known ${token.misnamed === grammar.checker?.call.name ? 'name' : nameOf(grammar, token.misnamed)}`;
    return token.mend ? `${unknown}. Did you mean ${token.mend.text}?` : unknown;
  }
  if (token.mend && grammar.terminals[token.mend.terminal].kind === 'literal') {
    const typed = textOf(snippet, token);
    return typed.trim() === token.mend.text
      ? `No space goes before ${shown(token.mend.text)}`
      : `${shown(typed)} is written ${shown(token.mend.text)}`;
  }
  if (token.mend) return `Malformed ${nameOf(grammar, token.mend.terminal)}`;
  if (token.terminal < grammar.terminalCount) {
    const { kind, text } = grammar.terminals[token.terminal];
    // Another tool's rules often overlap, so that the name of the winner is news.
    const isPatterned =
      grammar.lexicon.lexer.tool !== 'native' && kind === 'token' && text === undefined && !token.isLayout;
    return `Unexpected ${quote(grammar, snippet, token)}${isPatterned ? `, which was read as ${nameOf(grammar, token.terminal)}` : ''}`;
  }
  return token.isLayout
    ? 'The indentation matches no open block'
    : `${quote(grammar, snippet, token)} is not a token of this grammar`;
}

/** A terminal, fit for a message. */
export function nameOf({ terminals, lexicon }: Grammar, terminal: SymbolId): string {
  const { layout } = lexicon;
  if (terminal === layout?.newline) return 'line end';
  if (terminal === layout?.indent) return 'indent';
  return terminal === layout?.dedent ? 'dedent' : visible(terminals[terminal].text ?? terminals[terminal].name);
}

function quote(grammar: Grammar, snippet: Snippet, token: Token): string {
  if (token.isLayout) return token.terminal < grammar.terminalCount ? nameOf(grammar, token.terminal) : 'uneven indent';
  return shown(textOf(snippet, token));
}

/** A piece of a text, fit for a message. */
export function shown(text: string): string {
  const characters = [...text.slice(0, 2 * LONGEST_QUOTE + 2)];
  return visible(characters.slice(0, LONGEST_QUOTE).join('')) + (characters.length > LONGEST_QUOTE ? '…' : '');
}

const ESCAPES: Record<string, string | undefined> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Spells out the characters that cannot be seen. */
function visible(text: string): string {
  return text.replace(
    /^ +$|[^\S ]|\p{C}/gu,
    (unseen) => ESCAPES[unseen] ?? `U+${(unseen.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`,
  );
}
