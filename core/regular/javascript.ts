// Reads a JavaScript regular expression into the pattern tree.
import { parseRegExpLiteral, type AST } from '@eslint-community/regexpp';
import { cachedPer, getOrAdd, lazy } from '../base/collections.ts';
import { enforceLimit } from '../base/limits.ts';
import { ASCII, escaped, includes, normalized, type Ranges } from './characters.ts';
import { rangesMatching } from './unicode.ts';
import {
  ANY_CHARACTER,
  choiceOf,
  sequenceOf,
  sizeOf,
  type CharacterSet,
  type Pattern,
  type Repeat,
} from './pattern.ts';

interface Options {
  /** Gives what stands in the place of a call. */
  callTo?: (name: string) => Pattern;
  /** Whether a counted repetition is written out however long it is. */
  unrollsAll?: boolean;
}

const CALL = /\(\?:\[\]([\p{L}\p{M}\p{N}_]+)\)/gu;
const MOST_STATES_UNROLLED = 20_000;
const ANY_TEXT: Pattern = { kind: 'repeat', item: ANY_CHARACTER, min: 0, max: Infinity };
const SHORTHANDS: Record<string, Ranges | undefined> = {
  '\\d': [[48, 57]],
  '\\w': [
    [48, 57],
    [65, 90],
    [95, 95],
    [97, 122],
  ],
};

/** By source and flags, since the patterns of a grammar share most of their sets. */
const knownSets = new Map<string, CharacterSet>();

/** How a call is written in a source. RegExp takes it as a group that matches nothing. */
export function callOf(name: string): string {
  return `(?:[]${name})`;
}

export function callsIn(source: string): string[] {
  return Array.from(source.matchAll(CALL), ([, name]) => name);
}

export function readPattern(regex: RegExp, options: Options = {}): Pattern {
  checkNesting(regex.source);
  const { alternatives } = parseRegExpLiteral(regex).pattern;
  return new Reader(regex.flags.replace(/[gy]/g, ''), options).choice(alternatives);
}

/** For an expression with no calls. */
export const patternOf = cachedPer((regex: RegExp) => readPattern(regex));

export function checkNesting(source: string): void {
  let depth = 0;
  for (const character of source.replace(/\\.|\[(?:[^\]\\]|\\.)*\]|[^()[\\]+/g, '')) {
    if (character === '(') enforceLimit('patternNesting', ++depth);
    if (character === ')') depth--;
  }
}

class Reader {
  constructor(
    private readonly flags: string,
    private readonly options: Options,
  ) {}

  choice(alternatives: readonly AST.Alternative[]): Pattern {
    return choiceOf(alternatives.map(({ elements }) => sequenceOf(elements.map((element) => this.element(element)))));
  }

  private element(node: AST.Element): Pattern {
    switch (node.type) {
      case 'CapturingGroup':
        return this.choice(node.alternatives);
      case 'Group':
        return this.group(node);
      case 'Quantifier':
        return this.repetition(node);
      case 'Assertion':
        return this.assertion(node);
      case 'Backreference': {
        // What a group matched in its own place says nothing of another, if it looks around or refers back.
        const isCopy = !node.ambiguous && !/\(\?<?[=!]|\\[kbB1-9]|(?<!\[)\^|\$/.test(node.resolved.raw);
        return { kind: 'opaque', item: isCopy ? this.choice(node.resolved.alternatives) : ANY_TEXT };
      }
      case 'Character':
        return this.read(escaped(node.value), node);
      default:
        return this.read(node.raw, node);
    }
  }

  private group({ raw, modifiers, alternatives }: AST.Group): Pattern {
    const { options } = this;
    const { callTo } = options;
    const name = raw.slice(callOf('').length - 1, -1);
    if (callTo && raw === callOf(name) && callsIn(raw)[0] === name) return callTo(name);
    if (!modifiers) return this.choice(alternatives);
    const flags = [...new Set(this.flags + modifiers.add.raw)].filter((flag) => !modifiers.remove?.raw.includes(flag));
    return new Reader(flags.join(''), options).choice(alternatives);
  }

  private repetition({ element, min, max, greedy }: AST.Quantifier): Pattern {
    const repeat: Repeat = { kind: 'repeat', item: this.element(element), min, max, isLazy: !greedy };
    if (this.options.unrollsAll || sizeOf(repeat) <= MOST_STATES_UNROLLED) return repeat;
    return { kind: 'opaque', item: { ...repeat, min: 0, max: Infinity } };
  }

  private assertion(node: AST.Assertion): Pattern {
    const behind = (item: Pattern, isNegated: boolean): Pattern => ({
      kind: 'behind',
      item,
      isNegated,
      test: lazy(() => new RegExp(node.raw, `${this.flags}y`)),
    });
    const inLine = () => this.read(this.flags.includes('m') ? '[^\\n\\r\\u2028\\u2029]' : '[^]');
    switch (node.kind) {
      case 'lookahead':
        return { kind: 'ahead', item: this.choice(node.alternatives), isNegated: node.negate };
      case 'lookbehind':
        return behind(this.choice(node.alternatives), node.negate);
      case 'end':
        return { kind: 'ahead', item: inLine(), isNegated: true };
      case 'start':
        return behind(inLine(), true);
      case 'word':
        // A boundary needs a character on one side or the other, which is all that its item has to say.
        return behind(ANY_CHARACTER, node.negate);
    }
  }

  private read(source: string, node?: AST.Element): Pattern {
    const { flags } = this;
    const set = getOrAdd(knownSets, `${source}/${flags}`, (): CharacterSet => {
      const { named, isOnlyNamed } = node ? membersOf(node) : { named: [], isOnlyNamed: false };
      const members = normalized(named);
      const has =
        isOnlyNamed && !flags.includes('i') ? (code: number) => includes(members, code) : testOf(source, flags);
      const isListed = isOnlyNamed && !flags.includes('i') && !includes(members, 0xd800);
      const listed = lazy(() => (isListed ? members : rangesMatching(source, flags)));
      return { has, members: listed, named, isOnlyNamed, readsUnits: !flags.includes('u') };
    });
    return { kind: 'read', set };
  }
}

/** Many states ask one set about the same character. */
function testOf(source: string, flags: string): CharacterSet['has'] {
  const regex = lazy(() => new RegExp(source, flags));
  const known = new Map<number, boolean>();
  const test = (code: number) => regex().test(String.fromCodePoint(code));
  return (code) => (code < ASCII ? getOrAdd(known, code, () => test(code)) : test(code));
}

function membersOf(node: AST.Node): Pick<CharacterSet, 'named' | 'isOnlyNamed'> {
  if (node.type === 'Character') return { named: [[node.value, node.value]], isOnlyNamed: true };
  if (node.type === 'CharacterClassRange') return { named: [[node.min.value, node.max.value]], isOnlyNamed: true };
  if (node.type !== 'CharacterClass') return { named: SHORTHANDS[node.raw] ?? [], isOnlyNamed: node.raw in SHORTHANDS };
  const members = node.elements.map(membersOf);
  return {
    named: members.flatMap(({ named }) => named),
    isOnlyNamed: !node.negate && members.every(({ isOnlyNamed }) => isOnlyNamed),
  };
}
