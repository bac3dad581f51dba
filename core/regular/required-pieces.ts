// Fixed pieces of text that every match of a pattern has. Looking for those spares most searches.
import { cachedPer } from '../base/collections.ts';
import { ASCII } from './characters.ts';
import { patternOf } from './javascript.ts';
import type { CharacterSet, Pattern } from './pattern.ts';

/** So many characters of a class are still worth looking for. */
const MOST_CHOICES = 6;

/** Tells quickly of most texts that a pattern matches nowhere in them. */
export const mayMatchOf = cachedPer((regex: RegExp): RegExp => {
  const pieces = piecesOf(patternOf(regex)) ?? [''];
  const hasModifiers = /\(\?[ms]*i/.test(regex.source);
  return new RegExp(
    pieces.map((piece) => piece.replace(/[^\w\s]/g, (sign) => (sign < '\x7f' ? `\\${sign}` : sign))).join('|'),
    regex.ignoreCase || hasModifiers ? 'i' : '',
  );
});

/** A text with a match has one of these. Undefined if there are no such. */
function piecesOf(pattern: Pattern): string[] | undefined {
  switch (pattern.kind) {
    case 'read':
      return charactersOf(pattern.set);
    case 'repeat':
      return pattern.min > 0 ? piecesOf(pattern.item) : undefined;
    case 'ahead':
    case 'behind':
      return pattern.isNegated ? undefined : piecesOf(pattern.item);
    case 'sequence':
      return rarestIn(pattern.items);
    case 'choice': {
      const choices = pattern.items.map(piecesOf);
      return choices.every((pieces) => pieces !== undefined) ? choices.flat() : undefined;
    }
    default:
      return undefined;
  }
}

function charactersOf({ named, isOnlyNamed }: CharacterSet): string[] | undefined {
  const isListed =
    isOnlyNamed && named.length <= MOST_CHOICES && named.every(([first, last]) => first === last && last < ASCII);
  return isListed ? named.map(([code]) => String.fromCharCode(code)) : undefined;
}

/** Single characters in a row make one piece. */
function rarestIn(items: readonly Pattern[]): string[] | undefined {
  const options: string[][] = [];
  let row: string[] | undefined;
  for (const item of items) {
    const pieces = piecesOf(item);
    const isSingle = item.kind === 'read' && pieces?.length === 1;
    if (row && isSingle) row[0] += pieces[0];
    else {
      if (pieces) options.push(pieces);
      row = isSingle ? pieces : undefined;
    }
  }
  return options.sort((a, b) => rarityOf(b) - rarityOf(a)).at(0);
}

/** Letters, blanks and the commonest signs are in nearly any text. */
function rarityOf(pieces: readonly string[]): number {
  return (
    Math.min(...pieces.map((piece) => piece.length + 2 * piece.replace(/[\w\s(),.=:"]/g, '').length)) -
    pieces.length / 100
  );
}
