// A repair's losses, as a person reads them.
import { wordsIn, type Span } from '../../base/text.ts';
import { shown } from '../wording.ts';
import type { Fate, Loss } from './losses.ts';
import type { Piece } from './pieces.ts';

const PHRASES: Record<Fate, (what: string) => string> = {
  dropped: (what) => `drops ${what}`,
  changed: (what) => `changes ${what}`,
  quoted: (what) => `turns ${what} into a string`,
  commented: (what) => `turns ${what} into a comment`,
};
const MOST_NAMED = 3;

/** One phrase for each kind of loss. */
export function lossesInWords(text: string, losses: readonly Loss[]): string[] {
  // Where quotes are paired anew, the old tokens were a misreading, and only the new string says what happens.
  const strings = new Set(losses.flatMap((loss) => (loss.piece.role === 'string' ? stringsOf(loss) : [])));
  const others = losses.filter((loss) => !stringsOf(loss).some((heir) => strings.has(heir)));
  const phrases = [...new Set(others.map(({ fate }) => fate))].map((fate) => {
    const own = others.filter((loss) => loss.fate === fate);
    const [{ piece, heirs }] = own;
    const isReplaced = own.length === 1 && heirs.length === 1 && (fate === 'changed' || fate === 'dropped');
    if (isReplaced && heirs[0].role !== 'sign') return `changes ${shown(piece.text)} to ${shown(heirs[0].text)}`;
    return PHRASES[fate](named(stretchesOf(text, own).map(({ from, to }) => text.slice(from, to))));
  });
  const rewritten = named([...strings].map((string) => string.text));
  return strings.size > 0 ? [`changes a string to ${rewritten}`, ...phrases] : phrases;
}

function stringsOf({ fate, heirs }: Loss): Piece[] {
  return fate === 'dropped' ? [] : heirs.filter(({ role }) => role === 'string');
}

function named(texts: readonly string[]): string {
  const unnamed = texts.length - MOST_NAMED;
  const rest = unnamed > 0 ? ` and ${unnamed.toLocaleString('en-US')} more` : '';
  return texts.slice(0, MOST_NAMED).map(shown).join(', ') + rest;
}

/** Pieces with no word and no line break between them are named as one, as the words of a sentence are. */
function stretchesOf(text: string, losses: readonly Loss[]): Span[] {
  const stretches: Span[] = [];
  for (const { piece } of losses) {
    const last = stretches.at(-1);
    if (last && !/[\p{L}\p{N}\r\n]/u.test(text.slice(last.to, piece.from))) last.to = piece.to;
    else stretches.push({ from: piece.from, to: piece.to });
  }
  return stretches;
}

/** The names, numbers and strings among them that are taken out. */
export function droppedValuesIn(losses: readonly Loss[]): string[] {
  return losses
    .filter(({ fate, piece }) => fate === 'dropped' && piece.role !== 'keyword' && piece.role !== 'comment')
    .map(({ piece }) => piece.text)
    .filter((text) => wordsIn(text).length > 0);
}
