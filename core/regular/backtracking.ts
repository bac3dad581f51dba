// Proves that RegExp cannot backtrack far on a pattern, so that it may run with no time limit. A backtracking matcher
// walks every path of the pattern's NFA that the text allows. If no text keeps more than a few alive, a match is linear.
import { cachedPer, getOrAdd } from '../base/collections.ts';
import { LimitError } from '../base/errors.ts';
import { ASCII } from './characters.ts';
import { patternOf } from './javascript.ts';
import { Nfa, type NfaState } from './nfa.ts';
import { childrenOf, EMPTY, isLook, sizeOf, type CharacterSet, type Look, type Pattern } from './pattern.ts';

/** A set of letters, as bits: one for each ASCII character, and one that stands for all the others. */
type Letters = bigint;

/** A path that is in `state`, if the letter at hand is one of `letters`. */
interface Move {
  letters: Letters;
  state: NfaState;
}

const OTHERS = 1n << BigInt(ASCII);
const ANY = 2n * OTHERS - 1n;

const MOST_PATHS = 64;
const LONGEST_SHORT = 10;
/** The proof is given up past any of these. */
const MOST_STATES = 4_000;
const MOST_STEPS = 1_000;
const MOST_FRONTS = 1_000;

class Unproven extends Error {}

/** False means "not proven", not "slow". */
export function matchesInLinearTime(regex: RegExp): boolean {
  try {
    prove(patternOf(regex), false);
    return true;
  } catch (error) {
    if (error instanceof Unproven || error instanceof LimitError) return false;
    throw error;
  }
}

/** Whether it reads only a few characters, however long the text is. */
export function isShort(pattern: Pattern): boolean {
  const isLong = pattern.kind === 'repeat' ? pattern.max > LONGEST_SHORT : pattern.kind === 'opaque';
  return !isLong && childrenOf(pattern).every(isShort);
}

function prove(pattern: Pattern, isBackward: boolean): void {
  if (sizeOf(pattern) > MOST_STATES) throw new Unproven();
  new Paths(oneWay(pattern, isBackward, true)).explore();
}

/**
 * The pattern in the order in which it is read. A look the other way is proved by itself, and left out. It has to be
 * short, or to be tried only once.
 */
function oneWay(pattern: Pattern, isBackward: boolean, isFirst: boolean): Pattern {
  if (pattern.kind === 'behind' || (pattern.kind === 'ahead' && isBackward)) {
    if (!isShort(pattern) && (isBackward || !isFirst)) throw new Unproven();
    prove(pattern.item, pattern.kind === 'behind');
    return EMPTY;
  }
  if (pattern.kind === 'opaque' && isBackward) throw new Unproven();
  if ('item' in pattern) return { ...pattern, item: oneWay(pattern.item, isBackward, isFirst && isLook(pattern)) };
  if (!('items' in pattern)) return pattern;
  const firstRead = pattern.kind === 'sequence' ? pattern.items.findIndex((item) => !isLook(item)) : -1;
  const items = pattern.items.map((item, at) =>
    oneWay(item, isBackward, isFirst && (firstRead < 0 || at <= firstRead)),
  );
  return { kind: pattern.kind, items: isBackward ? items.reverse() : items };
}

const lettersOf = cachedPer(({ has, named, isOnlyNamed }: CharacterSet): Letters => {
  const bits = Array.from({ length: ASCII }, (_, code) => Number(has(code))).reverse();
  const isAscii = isOnlyNamed && named.every(([, last]) => last < ASCII);
  return BigInt(`0b${Number(!isAscii)}${bits.join('')}`);
});

/** Only a lookahead of one letter is used to restrict what follows it. */
function lettersAdmittedBy({ item, isNegated }: Look): Letters {
  if (item.kind !== 'read') return ANY;
  return isNegated ? (ANY & ~lettersOf(item.set)) | OTHERS : lettersOf(item.set);
}

function setsIn(pattern: Pattern): CharacterSet[] {
  return pattern.kind === 'read' ? [pattern.set] : childrenOf(pattern).flatMap(setsIn);
}

/** Every path that the matcher can take, and perhaps more. */
class Paths {
  private readonly nfa = new Nfa();
  private readonly lookaheads = new Map<Look, NfaState>();

  constructor(private readonly pattern: Pattern) {}

  /** Visits each front that a text can lead to: the states of the live paths, once for each path. */
  explore(): void {
    const alphabet = this.alphabet();
    const table = new Map<NfaState, NfaState[][]>();
    const rowOf = (from: NfaState) =>
      getOrAdd(table, from, () => {
        const moves = this.movesFrom(from);
        return alphabet.map((letter) => moves.filter(({ letters }) => letters & letter).map(({ state }) => state));
      });
    const fronts = new Map([['', [this.nfa.entryOf(this.pattern)]]]);
    for (const front of fronts.values()) {
      const rows = front.map(rowOf);
      for (let letter = 0; letter < alphabet.length; letter++) {
        const next: NfaState[] = [];
        for (const row of rows) next.push(...row[letter]);
        if (next.length > MOST_PATHS || fronts.size > MOST_FRONTS) throw new Unproven();
        const ids = next.map(({ id }) => id).sort((a, b) => a - b);
        if (next.length > 0) fronts.set(ids.join(), next);
      }
    }
  }

  /** The classes of letters that no set tells apart. */
  private alphabet(): Letters[] {
    let classes = [OTHERS - 1n, OTHERS];
    for (const atom of new Set(setsIn(this.pattern).map(lettersOf)))
      classes = classes.flatMap((letters) => [letters & atom, letters & ~atom]).filter((letters) => letters !== 0n);
    return classes;
  }

  /** A state that is reached in two ways is listed twice. A lookahead's own paths are dead ends. */
  private movesFrom(from: NfaState): Move[] {
    const moves: Move[] = [];
    const walk: Move[] = [{ letters: ANY, state: from }];
    for (const { letters, state } of walk) {
      if (walk.length > MOST_STEPS) throw new Unproven();
      if (state.kind === 'read') moves.push({ letters: letters & lettersOf(state.set), state: state.next });
      else if (state.kind === 'split') for (const way of state.ways) walk.push({ letters, state: way });
      else if (state.kind === 'look') {
        const { look, next } = state;
        walk.push({ letters, state: getOrAdd(this.lookaheads, look, () => this.nfa.entryOf(look.item)) });
        walk.push({ letters: letters & lettersAdmittedBy(look), state: next });
      } else if ('next' in state) walk.push({ letters, state: state.next });
    }
    return moves;
  }
}
