// Turns evidence and candidates into the networks' inputs. Training reads the same numbers.
import { indicesAmong, type Grammar } from '../../../grammar/grammar.ts';
import { bracketSide } from '../../../lexer/brackets.ts';
import type { Snippet } from '../../../lexer/token.ts';
import type { TokenEdit } from '../../alignment.ts';
import { magnitude, type Features, type Evidence } from './features.ts';
import type { Legend } from './model.ts';

export const TIES = 3;
/** A row of a candidate, in the order of `ROW_FIELDS` in training/. A row of zeros is padding. */
export const ROW_FIELDS = 10;
/** Past this, the rows that only give context are left out. */
const USUAL_ROWS = 20;
const TAGS = { keep: 1, insert: 2, substitute: 3, delete: 4 };

/** A token of a candidate, or one that it deletes. */
interface Aligned {
  kind: keyof typeof TAGS;
  terminal: number;
  /** The snippet's token that it is, or that it is inserted before. */
  at: number;
  /** Its partner if it is a bracket, and otherwise the bracket that it is inside. */
  anchor: Aligned | undefined;
  /** The commas directly inside a bracket. */
  commas: number;
  index: number;
}

export class Coder {
  /** By terminal of the grammar, its index in the model or -1. */
  readonly indices: Int32Array;
  private readonly features: [keyof Features, Map<string, number>, number][];
  private readonly sides: number[];
  private readonly comma: number;

  constructor(grammar: Grammar, legend: Legend) {
    this.indices = indicesAmong(grammar, legend.terminals);
    this.sides = grammar.terminals.map((_, terminal) => bracketSide(grammar.lexicon, terminal));
    this.comma = grammar.terminals.findIndex(({ name }) => name === ',');
    // Each feature's numbers start with one for the values that it does not know.
    let next = 0;
    this.features = Object.entries(legend.features).map(([feature, values]) => {
      const other = next++;
      return [feature as keyof Features, new Map(values.map((value) => [value, next++])), other];
    });
  }

  /** For each place, its features' numbers and then its ties. */
  encodePlaces({ features, ties }: Evidence): Int32Array {
    const coded = new Int32Array(features.length * (this.features.length + TIES));
    let next = 0;
    features.forEach((place, at) => {
      for (const [feature, numbers, other] of this.features) coded[next++] = numbers.get(place[feature]) ?? other;
      coded[next++] = ties[at].line;
      coded[next++] = ties[at].opener;
      coded[next++] = ties[at].twin;
    });
    return coded;
  }

  /**
   * The rows of a candidate that the reranker reads: its edits, their neighbours, and the brackets that get a new
   * partner. The rest of it is the snippet, which is read once for all candidates.
   */
  encodeCandidate(snippet: Snippet, { features, ties }: Evidence, edits: readonly TokenEdit[]): number[] {
    const aligned = this.align(snippet, edits);
    const isEdit = (token: Aligned | undefined) => token !== undefined && token.kind !== 'keep';
    const isRepaired = ({ terminal, at, anchor }: Aligned) =>
      this.sides[terminal] < 0 && ties[at].opener !== anchor?.at;
    let shown = aligned.filter(
      (token, index) => isEdit(token) || isEdit(aligned[index - 1]) || isEdit(aligned[index + 1]) || isRepaired(token),
    );
    if (shown.length > USUAL_ROWS) shown = shown.filter(isEdit);

    const written = (index: number, step: number): number => {
      const token = aligned[index] as Aligned | undefined;
      return token?.kind === 'delete' && step !== 0
        ? written(index + step, step)
        : (this.indices[token?.terminal ?? -1] ?? -1) + 1;
    };
    const rows: number[] = [];
    shown.forEach(({ kind, at, anchor, commas, index }, row) => {
      const last = shown[row - 1] ?? { index: index - 1, at };
      const isBare =
        kind !== 'delete' && kind !== 'insert' && !anchor && ['break', 'margin'].includes(features[at].gap);
      rows.push(
        TAGS[kind],
        at,
        anchor?.at ?? at,
        written(index, 0),
        written(index - 1, -1),
        written(index + 1, 1),
        anchor ? written(anchor.index, 0) : 0,
        (anchor ? 8 + magnitude(anchor.index - index) : Number(isBare)) + (isEdit(anchor) ? 16 : 0),
        Math.min(commas, 4),
        magnitude(index - last.index) + (ties[at].line === ties[last.at].line ? 0 : 8),
      );
    });
    return rows;
  }

  private align({ word }: Snippet, edits: readonly TokenEdit[]): Aligned[] {
    const aligned: Aligned[] = [];
    const open: Aligned[] = [];
    const add = (kind: Aligned['kind'], terminal: number, at: number) => {
      const inner = open.at(-1);
      const token = { kind, terminal, at, anchor: inner, commas: inner?.commas ?? 0, index: aligned.length };
      aligned.push(token);
      if (kind === 'delete') return;
      if (this.sides[terminal] > 0) open.push(Object.assign(token, { commas: 0 }));
      else if (this.sides[terminal] < 0 && inner) open.splice(-1)[0].anchor = token;
      else if (terminal === this.comma && inner) inner.commas++;
    };
    for (let at = 0, next = 0; at <= word.length; at++) {
      for (; edits[next]?.at === at && edits[next].kind === 'insert'; next++) add('insert', edits[next].terminal, at);
      if (edits[next]?.at === at) add(edits[next].kind, edits[next++].terminal, at);
      else if (at < word.length) add('keep', word.charCodeAt(at), at);
    }
    return aligned;
  }
}
