import { LINE_BREAK, type Span } from '../../base/text.ts';
import type { Grammar, Word } from '../../grammar/grammar.ts';
import { bracketSide } from '../../lexer/brackets.ts';
import { lex } from '../../lexer/lexer.ts';
import { ModeWalk } from '../../lexer/mode-walk.ts';
import { modesAt, textOf, type Snippet } from '../../lexer/token.ts';
import type { TokenEdit } from '../alignment.ts';
import type { Change } from '../../base/edits.ts';
import { Gap } from './gap.ts';
import { Indenter } from './indenter.ts';
import { assemble, newPiece, rewritten, type Piece } from './pieces.ts';
import { slotsOf, type Interval, type Slot } from './slots.ts';
import { Spacing } from './spacing.ts';

const USUAL_INDENT = '    ';

/** How new tokens are set off from their neighbours. Each is tried until the text reads back as the repair. */
const STYLES = ['usual', 'spaced', 'tight', 'on new lines'] as const;
type Style = (typeof STYLES)[number];

/** Writes token edits back into a snippet's text, and leaves the rest of the text as it is. */
export class Splicer {
  private readonly spacing: Spacing;
  private readonly lineEnd: string;
  private readonly indentUnit: string;

  constructor(
    private readonly grammar: Grammar,
    private readonly snippet: Snippet,
  ) {
    this.spacing = new Spacing(grammar, snippet);
    this.lineEnd = LINE_BREAK.exec(snippet.text)?.[0] ?? '\n';
    const firstIndent = snippet.tokens.find(({ terminal }) => terminal === grammar.lexicon.layout?.indent);
    this.indentUnit = firstIndent ? textOf(snippet, firstIndent) : USUAL_INDENT;
  }

  /** The result's word is not `word` if no text was found that the lexer cuts that way. */
  splice(edits: readonly TokenEdit[], word: Word): Change & { snippet: Snippet } {
    const { slots, last } = slotsOf(this.grammar, this.snippet, edits);
    let first: (Change & { snippet: Snippet }) | undefined;
    for (const style of STYLES) {
      const { text, ...change } = assemble(this.piecesOf(slots, last, style), this.snippet.text.length);
      const spliced = { ...change, snippet: lex(this.grammar, text) };
      if (spliced.snippet.word === word) return spliced;
      first ??= spliced;
    }
    return first as Change & { snippet: Snippet };
  }

  private piecesOf(slots: readonly Slot[], last: Interval, style: Style): Piece[] {
    const { snippet } = this;
    const { lexicon } = this.grammar;
    const indenter = lexicon.layout && new Indenter(lexicon.layout, this.indentUnit);
    const pieces: Piece[] = [];
    /** Comments from the ends of lines that were joined, on their way to the next line end. */
    const homeless: string[] = [];
    let previous: Slot | undefined;
    let depth = 0;
    let isAsWritten = true;
    const walk = new ModeWalk(this.grammar);

    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      const { layout, removed, isRelaid } = slot.before;
      isAsWritten &&= removed.length === 0 && !isChanged(slot);
      const span = { from: previous?.to ?? 0, to: slot.from };
      const startsLine = indenter !== undefined && (!previous || layout.length > 0);
      const isTouched =
        isRelaid || removed.length > 0 || isChanged(slot) || (previous !== undefined && isChanged(previous));
      const mayNotBreak = indenter !== undefined && !startsLine && depth <= 0;
      const between = textOf(snippet, span);
      if (!isTouched && !startsLine && !(mayNotBreak && LINE_BREAK.test(between))) {
        pieces.push({ kind: 'blank', text: between, from: span.from });
      } else {
        const gap = new Gap(snippet, span, removed, !previous);
        const isJoined = mayNotBreak && gap.hasBreak;
        if (isJoined) homeless.push(...gap.joinLines());
        const indentation = startsLine ? indenter.next(layout, gap.indentation) : slot.ownLine;
        if (indentation !== undefined) {
          if (previous) gap.ensureBreak(this.lineEnd);
          gap.setIndentation(indentation);
          gap.addComments(homeless.splice(0));
        } else if (layout.length > 0) gap.ensureBreak(this.lineEnd);
        else if (previous && (isTouched || isJoined)) {
          if (!walk.isInText || style !== 'usual') this.space(gap, slots, index, isJoined, style);
          else if (gap.isBlank) gap.setSpaced(false);
        }
        pieces.push(...gap.pieces);
      }
      const spelling = this.spell(slot, walk);
      pieces.push(...spelling);
      if (!isAsWritten) walk.pass(slot.terminal, spelling.map(({ text }) => text).join(''));
      else walk.modes = modesAt(snippet, slot.to) ?? walk.modes;
      depth += bracketSide(lexicon, slot.terminal);
      previous = slot;
    }
    return [
      ...pieces,
      ...this.lastGap({ from: previous?.to ?? 0, to: snippet.text.length }, last, !previous, homeless),
    ];
  }

  private lastGap(
    span: Span,
    { removed, layout }: Interval,
    startsText: boolean,
    homeless: readonly string[],
  ): Piece[] {
    const gap = new Gap(this.snippet, span, removed, startsText);
    if (gap.isBlank && removed.length > 0) gap.setSpaced(false);
    const own = this.grammar.lexicon.layout;
    if (own?.needsBreaks && layout.includes(own.newline)) gap.ensureBreak(this.lineEnd);
    gap.addComments(homeless);
    return gap.pieces;
  }

  /** Sets the blanks before the slot at `index`. */
  private space(gap: Gap, slots: readonly Slot[], index: number, isJoined: boolean, style: Style): void {
    const { spacing } = this;
    const earlier = slots[index - 2] as Slot | undefined;
    const before = slots[index - 1];
    const after = slots[index];
    if (!spacing.isFree) return;
    if (style === 'on new lines') return gap.ensureBreak(this.lineEnd);
    if (!gap.isBlank) return;
    // A token swapped for one of its own sort sits well in the old spacing.
    const keepsSort = ({ terminal, original }: Slot) =>
      original !== undefined &&
      (original.terminal >= this.grammar.terminalCount ||
        spacing.sortOf(original.terminal) === spacing.sortOf(terminal));
    const isSettled = !isJoined && after.before.removed.length === 0 && keepsSort(before) && keepsSort(after);
    // What was written without spaces stays so when a token is taken out.
    const closesUp =
      !isJoined &&
      gap.pieces.length === 0 &&
      after.before.removed.length > 0 &&
      !isChanged(before) &&
      !isChanged(after);
    if (style !== 'usual') gap.setSpaced(style === 'spaced');
    else if (!isSettled && !closesUp) {
      const [left, right] =
        earlier && !before.original && spacing.isInfix(earlier.terminal, before.terminal)
          ? [earlier, before]
          : [before, after];
      gap.setSpaced(spacing.wantsSpace(left.terminal, right.terminal));
    }
  }

  private spell(slot: Slot, walk: ModeWalk): Piece[] {
    const { terminal, original } = slot;
    const kept: Piece = { kind: 'token', text: textOf(this.snippet, slot), from: slot.from };
    if (!isChanged(slot)) return [kept];
    if (original?.mend?.terminal === terminal) return rewritten(kept, original.mend.text);
    const { kind, name } = this.grammar.terminals[terminal];
    return [newPiece(kind === 'literal' ? 'token' : 'placeholder', walk.spellingOf(terminal) ?? name)];
  }
}

function isChanged({ terminal, original }: Slot): boolean {
  return original?.terminal !== terminal;
}
