// The real pairs, split once and for all into those to learn from and those to tune on.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { runToEnd } from '../core/base/budget.ts';
import type { Grammar } from '../core/grammar/grammar.ts';
import { lex } from '../core/lexer/lexer.ts';
import type { Snippet } from '../core/lexer/token.ts';
import { recognize } from '../core/parsers/recognizer.ts';
import { readPairs, type Pair, type Row } from './pairs.ts';

const HELD_OUT_ONE_IN = 8;
/** By edits. Three edits are scarcer in the training files than in the pool that they come from, and more are commoner. */
const WEIGHTS = [1, 1, 1, 4, 1, 1, 1];
const LONGEST_CODE = 90;

export function weightOf({ edits }: Pair): number {
  return WEIGHTS[edits.length] ?? 1;
}

/** It goes by the fix's tokens, so that two edits of one post fall on the same side. */
export function isHeldOut({ valid, hasText }: Row): boolean {
  return hasText && createHash('sha256').update(valid).digest()[0] % HELD_OUT_ONE_IN === 0;
}

export function readSplit(grammar: Grammar, files: readonly string[]): { learning: Row[]; heldOut: Row[] } {
  const rows = files.flatMap((file) => readPairs(grammar, file));
  return { learning: rows.filter((row) => !isHeldOut(row)), heldOut: rows.filter(isHeldOut) };
}

export function pairsIn(rows: readonly Row[]): Pair[] {
  return rows.flatMap(({ pair }) => pair ?? []);
}

/** Each line of the file is a JSON string of valid code. */
export function readCode(grammar: Grammar, file: string, isWanted: () => boolean): Snippet[] {
  return readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .filter(isWanted)
    .map((line) => lex(grammar, JSON.parse(line) as string))
    .filter(({ word }) => word.length <= LONGEST_CODE && runToEnd(recognize(grammar, word)).valid);
}
