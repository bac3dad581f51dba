// Looks each name up in the grammar's signatures. A function gets the terminal of its arity, and a misspelt one gets none.
import { hasBit } from '../base/bit-set.ts';
import { lazy } from '../base/collections.ts';
import { spellingDistance } from '../base/spelling.ts';
import type { CheckedToken, Respelling } from '../grammar/checker.ts';
import { isSupplied, UNKNOWN, type Grammar, type SymbolId } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import { mirrored } from '../grammar/normalize.ts';
import type { Signatures } from './signatures.ts';

const MOST_RESPELLINGS = 4;

export function lookUpNames(
  grammar: Grammar,
  signatures: Signatures,
  text: string,
  tokens: readonly CheckedToken[],
): void {
  const { call, functions, known, keyOf } = signatures;
  // A name that is also listed uncalled, as LET binds one, is the text's own.
  const own = lazy(
    () =>
      new Set(
        tokens.flatMap(({ from, to }, at) =>
          tokens[at + 1]?.terminal === call.separator ? keyOf(text.slice(from, to)) : [],
        ),
      ),
  );
  tokens.forEach((token, at) => {
    const { terminal } = token;
    if (terminal !== call.name && !known.has(terminal)) return;
    const typed = text.slice(token.from, token.to);
    const entry =
      (terminal === call.name ? functions.get(keyOf(typed)) : undefined) ?? known.get(terminal)?.get(keyOf(typed));
    if (entry) return void (token.terminal = entry.terminal);
    const next = tokens.at(at + 1);
    const isCalled =
      terminal === call.name &&
      (next?.mend?.terminal ?? next?.terminal) === call.open &&
      mayBeCalledAfter(grammar, signatures, tokens[at - 1]?.terminal);
    if (!known.has(terminal) && (!isCalled || isSupplied(grammar, typed))) return;
    const [best] = respellingsOf(grammar, signatures, terminal, typed);
    // A function name that is close to no known name is taken to be user-defined.
    if (!known.has(terminal) && (!best || own().has(keyOf(typed)))) return;
    Object.assign(token, { terminal: UNKNOWN, misnamed: terminal, mend: best });
  });
}

/** Whether a call may follow a terminal. After a dot, say, a name is a member and not a function of the signatures. */
export function mayBeCalledAfter(grammar: Grammar, { call }: Signatures, before: SymbolId | undefined): boolean {
  const { follow } = lookaheadOf(mirrored(grammar));
  return before === undefined || before >= grammar.terminalCount || hasBit(follow[call.rule], before);
}

/** The spelling candidates for an unknown name, likeliest first. */
export function respellingsOf(
  { names }: Grammar,
  signatures: Signatures,
  token: SymbolId,
  typed: string,
): Respelling[] {
  const supplied = [...(names?.values() ?? [])].flatMap((text) =>
    /^[\p{L}_][\p{L}\p{N}_.]*$/u.test(text) ? { text, terminal: token } : [],
  );
  const folded = typed.toLowerCase();
  const synonym = signatures.synonyms.get(folded);
  const isOpen = !signatures.known.has(token);
  const options = [
    ...(token === signatures.call.name ? [...supplied, ...signatures.functions.values()] : []),
    ...(signatures.known.get(token)?.values() ?? []),
  ];
  if (synonym && options.includes(synonym)) return [{ ...synonym, distance: 0 }];
  const near = options.flatMap((option) => {
    const distance = typoDistance(folded, option.text.toLowerCase(), isOpen);
    return distance === undefined ? [] : [{ ...option, distance }];
  });
  const least = Math.min(...near.map(({ distance }) => distance));
  return near.filter(({ distance }) => distance === least).slice(0, MOST_RESPELLINGS);
}

const LONG_NAME = 8;
const SHORT_NAME = 4;
const SHORTEST_TYPO = 3;

/**
 * The spelling distance, if `typed` looks like a typo. The test is stricter where users may define names (`isOpen`).
 */
function typoDistance(typed: string, meant: string, isOpen: boolean): number | undefined {
  if (typed === meant) return 0;
  const tolerance = meant.length >= (isOpen ? LONG_NAME : SHORT_NAME) ? 2 : 1;
  if (Math.abs(typed.length - meant.length) > tolerance) return undefined;
  if (isOpen) {
    const startsAlike = typed[0] === meant[0] || typed[0] === meant[1];
    const hasSuffix = typed.startsWith(meant) && /^[\d_]/.test(typed.slice(meant.length));
    const sorted = (name: string) => [...name].sort().join('');
    const isOtherWord = typed.length === meant.length && typed.length <= SHORT_NAME && sorted(typed) !== sorted(meant);
    if (typed.length < SHORTEST_TYPO || !startsAlike || hasSuffix || isOtherWord) return undefined;
  }
  const distance = spellingDistance(typed, meant);
  return distance <= tolerance ? distance : undefined;
}
