import type { Layout, SymbolId } from '../../grammar/grammar.ts';
import { isDeeper, isLevelWith } from '../../lexer/indentation.ts';

/** Follows a repair's INDENT and DEDENT tokens line by line, and keeps each line's own indentation where it can. */
export class Indenter {
  private readonly open = [''];
  /** The indentation that the line before had in the input. */
  private previous = '';

  constructor(
    private readonly layout: Layout,
    /** One level, for a new block. */
    private readonly unit: string,
  ) {}

  /** The indentation of the next line. `existing` is what it has, unless the line is new. */
  next(terminals: readonly SymbolId[], existing: string | undefined): string {
    const { open, layout } = this;
    for (const terminal of terminals) {
      if (terminal === layout.indent) open.push(this.deeper(open[open.length - 1], existing ?? ''));
      else if (terminal === layout.dedent && open.length > 1) open.pop();
    }
    this.previous = existing ?? this.previous;
    const wanted = open[open.length - 1];
    return existing !== undefined && isLevelWith(existing, wanted) ? existing : wanted;
  }

  private deeper(outer: string, existing: string): string {
    // A block that has moved takes its inner blocks along.
    if (existing.length > this.previous.length && existing.startsWith(this.previous))
      return outer + existing.slice(this.previous.length);
    return isDeeper(existing, outer) ? existing : outer + this.unit;
  }
}
