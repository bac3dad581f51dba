import type { Span } from '../../base/text.ts';
import type { Snippet } from '../../lexer/token.ts';
import { newPiece, rewritten, type Piece } from './pieces.ts';

const BLANKS_OR_BREAK = /(\r\n|\r|\n)|[\f\uFEFF]|[^\r\n\f\uFEFF]+/g;

/** What lies between two tokens of a repaired text: blanks, line breaks and comments, to be adjusted. */
export class Gap {
  readonly pieces: Piece[] = [];

  /** `removed` are the deleted tokens inside the span. */
  constructor(
    { text, skipped }: Snippet,
    { from, to }: Span,
    removed: readonly Span[],
    private readonly startsText: boolean,
  ) {
    const marked = [
      ...skipped.filter((span) => span.from >= from && span.to <= to).map((span) => ({ ...span, isRemoved: false })),
      ...removed.map((span) => ({ from: span.from, to: span.to, isRemoved: true })),
    ].sort((a, b) => a.from - b.from);
    const found: Piece[] = [];
    const addSpaceUpTo = (end: number) => {
      for (const { 0: space, 1: lineEnd, index } of text.slice(from, end).matchAll(BLANKS_OR_BREAK)) {
        found.push({
          kind: lineEnd ? 'break' : space === '\uFEFF' && from + index === 0 ? 'token' : 'blank',
          text: space,
          from: from + index,
        });
      }
    };
    for (const span of marked) {
      addSpaceUpTo(span.from);
      const content = text.slice(span.from, span.to);
      found.push({
        kind: span.isRemoved ? 'removed' : /^[ \t]+$/.test(content) ? 'blank' : 'comment',
        text: content,
        from: span.from,
      });
      from = span.to;
    }
    addSpaceUpTo(to);
    this.closeUp(found);
  }

  get hasBreak(): boolean {
    return this.pieces.some(({ kind }) => kind === 'break');
  }

  get isBlank(): boolean {
    return this.pieces.every(({ kind }) => kind === 'blank');
  }

  /** The blanks that start its last line, if it starts one. */
  get indentation(): string | undefined {
    return this.hasBreak || this.startsText ? (this.indentationPiece()?.text ?? '') : undefined;
  }

  setIndentation(text: string): void {
    const piece = this.indentationPiece();
    if (piece) this.pieces.splice(this.pieces.indexOf(piece), 1, ...rewritten(piece, text));
    else this.pieces.splice(this.lineStart(), 0, newPiece('blank', text));
  }

  /** For a blank gap. Blanks that are there already are kept as they are. */
  setSpaced(isSpaced: boolean): void {
    if (!isSpaced) this.pieces.length = 0;
    else if (this.pieces.length === 0) this.pieces.push(newPiece('blank', ' '));
  }

  ensureBreak(lineEnd: string): void {
    if (this.hasBreak) return;
    while (this.pieces.at(-1)?.kind === 'blank') this.pieces.pop();
    this.pieces.push(newPiece('break', lineEnd));
  }

  /** Empties the gap, and gives the comments that were in it. */
  joinLines(): string[] {
    return this.pieces
      .splice(0)
      .flatMap(({ kind, text }) => (kind === 'comment' && !/[\r\n]/.test(text) ? [text] : []));
  }

  /** Puts comments at the end of its first line. */
  addComments(comments: readonly string[]): void {
    this.pieces.unshift(...comments.map((comment) => newPiece('comment', `  ${comment}`)));
  }

  /** Takes deleted tokens out with the blanks on one side, and with their line if they were alone on it. */
  private closeUp(found: readonly Piece[]): void {
    const { pieces } = this;
    for (let index = 0; index < found.length; index++) {
      if (found[index].kind !== 'removed') {
        pieces.push(found[index]);
        continue;
      }
      const startsLine =
        this.indentation !== undefined && pieces.slice(this.lineStart()).every(({ kind }) => kind === 'blank');
      if (startsLine && found[index + 1]?.kind === 'blank') index++;
      const next = found.at(index + 1)?.kind;
      if (pieces.at(-1)?.kind === 'blank' && (next === 'break' || next === 'blank')) pieces.pop();
      if (startsLine && next === 'break') index++;
    }
  }

  /** The index of the piece that starts the last line. A byte-order mark comes before that. */
  private lineStart(): number {
    return this.pieces.findLastIndex(({ kind, text }) => kind === 'break' || kind === 'token' || text === '\f') + 1;
  }

  private indentationPiece(): Piece | undefined {
    const piece = this.pieces.at(this.lineStart());
    return piece?.kind === 'blank' ? piece : undefined;
  }
}
