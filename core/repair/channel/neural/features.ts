// The localizer's input features for each place in a snippet. Every feature is a short string from a small set.
import { hasBit } from '../../../base/bit-set.ts';
import { getOrAdd } from '../../../base/collections.ts';
import { LINE_BREAK } from '../../../base/text.ts';
import type { Grammar, SymbolId } from '../../../grammar/grammar.ts';
import { lookaheadOf } from '../../../grammar/lookahead.ts';
import { bracketSide, matchBrackets, NO_PARTNER } from '../../../lexer/brackets.ts';
import { columnOf } from '../../../lexer/indentation.ts';
import { textOf, type Snippet } from '../../../lexer/token.ts';
import { spellingCandidatesOf } from '../spelling-candidates.ts';
import type { Place } from '../places.ts';
import { backwardErrorPosition, logicalLinesOf, errorPositionsInLine } from './reach.ts';

/** The features that need the text, and not only its tokens. */
export const TEXT_FEATURES = [
  'spelling',
  'shape',
  'prefix',
  'suffix',
  'kin',
  'gap',
  'gapAfter',
  'margin',
  'indentation',
  'head',
  'callee',
  'elsewhere',
] as const;

export const FEATURES = [
  ...TEXT_FEATURES,
  'kind',
  'pairing',
  'depth',
  'enclosing',
  'commas',
  'lone',
  'balance',
  'tail',
  'line',
  'column',
  'mayFollow',
  'forward',
  'backward',
  'lineForward',
  'lineBackward',
] as const;

export type Features = Record<(typeof FEATURES)[number], string>;

/** Numbers that two places share if they are related. They bias the attention. */
export interface Ties {
  line: number;
  /** The bracket that the place is inside or closes, or -1. */
  opener: number;
  /** The first token that is spelt the same, for a name. Otherwise the place itself. */
  twin: number;
}

export interface Evidence {
  features: Features[];
  ties: Ties[];
}

const BLANK = Object.fromEntries(FEATURES.map((feature) => [feature, ''])) as Features;

export function evidenceOf(grammar: Grammar, snippet: Snippet, places: readonly Place[], errorAt: number): Evidence {
  const features = places.map(({ kind, spelling, gap, enclosing, lone, head, tail }, at): Features => {
    const gapAfter = places[at + 1]?.gap ?? '';
    return { ...BLANK, kind, spelling, gap, gapAfter, enclosing, lone, head, tail };
  });
  const ties = places.map((_, at): Ties => ({ line: 0, opener: -1, twin: at }));
  const evidence = { features, ties };
  addSpellings(grammar, snippet, evidence);
  addMargins(snippet, evidence);
  addBrackets(grammar, snippet, evidence);
  addLines(grammar, snippet, errorAt, evidence);
  return evidence;
}

/** Buckets a count: exact up to 4, and then by powers of two. */
export function magnitude(count: number): number {
  const size = Math.abs(count);
  return Math.sign(count) * (size <= 4 ? size : Math.min(Math.ceil(Math.log2(size)) + 2, 7));
}

function addSpellings(grammar: Grammar, snippet: Snippet, { features, ties }: Evidence): void {
  const { follow } = lookaheadOf(grammar);
  const uses = new Map<string, number[]>();
  snippet.tokens.forEach((token, at) => {
    const { terminal } = token;
    const before = snippet.tokens[at - 1]?.terminal;
    const feature = features[at];
    if (Math.max(before, terminal) < grammar.terminalCount) feature.mayFollow = `${hasBit(follow[before], terminal)}`;
    if (token.isLayout || grammar.terminals[terminal]?.kind === 'literal') return;
    const text = textOf(snippet, token);
    const isQuoted = /["']/.test(text.slice(0, 3));
    const affixLength = isQuoted ? 2 : 3;
    feature.shape = isQuoted ? quotedShape(text) : classesOf(text.slice(0, 24)).slice(0, 4) + magnitude(text.length);
    feature.prefix = isQuoted ? classesOf(text.slice(0, affixLength)) : text.slice(0, affixLength).toLowerCase();
    feature.suffix = isQuoted ? classesOf(text.slice(-affixLength)) : text.slice(-affixLength).toLowerCase();
    const [candidate] = isQuoted
      ? []
      : spellingCandidatesOf(grammar, snippet, token).toSorted((a, b) => a.distance - b.distance);
    if (candidate) feature.kin = `${candidate.text} ${candidate.distance}`;
    getOrAdd(uses, text, () => []).push(at);
  });
  for (const places of uses.values()) {
    for (const [index, at] of places.entries()) {
      ties[at].twin = places[0];
      const other = places[index - 1] ?? places[index + 1];
      if (other !== undefined) features[at].elsewhere = `${index > 0} ${features[other + 1].kind}`;
    }
  }
}

/** Each run of capitals, small letters or digits as one character. */
function classesOf(text: string): string {
  return text
    .replace(/\p{Lu}+/gu, 'A')
    .replace(/\p{Ll}+/gu, 'a')
    .replace(/\d+/g, '0');
}

/** The punctuation in a string that hints at formatting, or at code swallowed by a missing quote. */
function quotedShape(text: string): string {
  return `"${[...'%{(),:+'].filter((character) => text.includes(character)).join('')}`;
}

/** For each token that starts a line of the text: its indentation, and the change from the line before. */
function addMargins({ text, tokens }: Snippet, { features }: Evidence): void {
  let end = 0;
  let lastColumn = 0;
  let isFirst = true;
  let waiting: Features[] = [];
  tokens.forEach((token, at) => {
    waiting.push(features[at]);
    if (token.isLayout) return;
    const lines = text.slice(end, token.from).split(LINE_BREAK);
    if (lines.length > 1 || isFirst) {
      const blanks = lines[lines.length - 1];
      const column = columnOf(blanks);
      const between = lines.slice(1, -1).map((line) => (line.trim() === '' ? 'blank' : 'remark'));
      const margin = `${Math.max(-9, Math.min(column - lastColumn, 9))} ${between.at(-1) ?? ''}`;
      const indentation = `${Math.min(column, 17)}${blanks.includes('\t') ? 'tab' : ''}`;
      for (const feature of waiting) Object.assign(feature, { margin, indentation });
      lastColumn = column;
    }
    end = token.to;
    isFirst = false;
    waiting = [];
  });
}

function addBrackets({ lexicon }: Grammar, { tokens }: Snippet, { features, ties }: Evidence): void {
  const partners = matchBrackets(lexicon, tokens);
  let open: { at: number; commas: number }[] = [];
  let blocks = 0;
  tokens.forEach(({ terminal }, at) => {
    const feature = features[at];
    const inner = open.at(-1);
    feature.depth = `${Math.min(open.length, 5)} ${Math.min(blocks, 3)}`;
    if (inner) {
      ties[at].opener = inner.at;
      feature.callee = features[inner.at - 1]?.spelling ?? '';
      feature.commas = `${Math.min(inner.commas, 4)}`;
      if (feature.kind === ',') inner.commas++;
    }
    const side = bracketSide(lexicon, terminal);
    const partner = partners[at];
    if (side !== 0) feature.pairing = partner === NO_PARTNER ? 'lone' : `${magnitude(partner - at)}`;
    if (side > 0) open.push({ at, commas: 0 });
    else if (side < 0 && partner !== NO_PARTNER) open = open.filter((bracket) => bracket.at < partner);
    else if (terminal === lexicon.layout?.newline) open = [];
    blocks += Number(terminal === lexicon.layout?.indent) - Number(terminal === lexicon.layout?.dedent);
  });
}

function addLines(grammar: Grammar, snippet: Snippet, errorAt: number, { features, ties }: Evidence): void {
  const { word, tokens } = snippet;
  const lines = logicalLinesOf(grammar, snippet);
  const backward = backwardErrorPosition(grammar, word);
  const rankedAs = (terminal: SymbolId) => grammar.terminals[terminal]?.standIn ?? terminal;
  const brackets = grammar.lexicon.brackets.filter(([opening]) => rankedAs(opening) === opening);
  lines.forEach((line, index) => {
    const { from, first, to } = line;
    const inLine = errorPositionsInLine(grammar, word, line);
    const balance = brackets.map(([opening, closing]) => {
      let surplus = 0;
      for (const { terminal } of tokens.slice(from, to))
        surplus += Number(rankedAs(terminal) === opening) - Number(rankedAs(terminal) === closing);
      return Math.max(-3, Math.min(surplus, 3));
    });
    for (let at = from; at < to; at++) {
      const towards = (position: number | undefined) =>
        position === undefined ? '' : `${magnitude(position - at)} ${from <= position && position < to}`;
      const feature = features[at];
      ties[at].line = index;
      feature.balance = balance.join();
      feature.line = `${Math.min(index, 2)} ${Math.min(lines.length - 1 - index, 3)}`;
      feature.column = `${magnitude(Math.max(at - first, -1))} ${Math.min(to - 1 - at, 3)}`;
      feature.forward = towards(errorAt);
      feature.backward = towards(backward);
      feature.lineForward = towards(inLine.forward);
      feature.lineBackward = towards(inLine.backward);
    }
  });
}
