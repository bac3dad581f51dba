// Finds the rules of a textbook grammar among its lines, numbers and punctuation. Spans are of the folded text.
import { linesOf, type Located, type Span } from '../../base/text.ts';

/** A left side, with the stretches of text that make up its right side. */
export interface Statement {
  left: Located;
  arrow: Span;
  /** One for each line. `isAlternative` is set where an arrow stands for a bar. */
  pieces: (Span & { isAlternative?: boolean })[];
}

export interface Layout {
  statements: Statement[];
  comments: Span[];
  /** Lines that have an arrow, and no single symbol before it. */
  faults: Span[];
  /** Lines that are none of the others. */
  strays: Span[];
  examples: Span[];
  /** The marks that were taken to end a rule. */
  closers: Located[];
  /** Whether some rule has a number, shares its line, or goes on to another. */
  isLaidOut: boolean;
}

export const NAME = String.raw`<[^<>|\s][^<>|]*>|⟨[^⟨⟩]+⟩|\p{L}(?:_\{\w+\}|_[()[\]+*/=#-]|[\p{L}\p{M}\p{N}_]|-(?=\p{L}))*'*`;
export const ARROW = String.raw`::?=|[-–—−=]+>|[→⟶⇒⟹⇨➝➔➞➜⭢↦⩴≔\uF0E0\uF0AE]`;
/** These are arrows only in a text that has no other. */
const WEAK_ARROW = '::|[=:]';
const NUMBER = String.raw`\(\d+\)|\[\d+\]|\d+(?:\.\d+)*[.):]|\((?:[a-z]|[ivx]+)\)|(?:[a-z]|[ivx]+)[.)](?=\s)`;
/** What may stand before a rule: a number, a bullet, or the name of the rule or of the set of rules. */
const LABEL = String.raw`(?:${NUMBER}|\d+|[•◦▪*–-](?=\s)|\p{L}[\p{L}\p{N}]*\s*[:=])?\s*(?:\{\s*)?`;
const COMMENT = /^\s*(?:#|\/\/|%).*|(?<=\s)\/\/\s.*|(?<=^|\s)\/\*.*?\*\//g;
const RULE_NUMBER = /(?<!\s)(?:\s\s|\t)\s*\(\d+(?:\.\d+)?\)\s*$/;
const DIRECTIVE = /^\s*@\p{L}/u;
const DIVIDER = /^\s*-{3,}\s*$/;
const BRACE_ALONE = /^\s*(?:(?:\p{L}\w*\s*[:=])?\s*\{|\}[.,;]?)\s*$/u;

/** The words of each line that begins with `@`. */
export function directivesIn(text: string): Located[][] {
  return ruleLinesOf(text).flatMap(({ from, to }) => {
    if (!DIRECTIVE.test(text.slice(from, to))) return [];
    return [Array.from(text.slice(from, to).matchAll(/\S+/g), ({ 0: word, index }) => locatedAt(from + index, word))];
  });
}

const locatedAt = (from: number, text: string): Located => ({ text, span: { from, to: from + text.length } });

function ruleLinesOf(text: string): Span[] {
  const lines = linesOf(text);
  const divider = lines.findIndex(({ from, to }) => DIVIDER.test(text.slice(from, to)));
  return divider < 0 ? lines : lines.slice(0, divider);
}

/** `kept` are the marks that the author has declared to be terminals. */
export function layoutOf(text: string, kept: ReadonlySet<string>): Layout & { text: string } {
  const lines = ruleLinesOf(text);
  const [divider, ...examples] = linesOf(text).slice(lines.length);
  const comments = divider ? [divider] : [];
  const blanked = lines.map(({ from, to }, at) => {
    const blank = (comment: string, index: number) => {
      comments.push({ from: from + index, to: from + index + comment.length });
      return ' '.repeat(comment.length);
    };
    const line = text.slice(from, to);
    const rest = DIRECTIVE.test(line)
      ? ' '.repeat(line.length)
      : line.replace(COMMENT, blank).replace(RULE_NUMBER, blank);
    return rest + text.slice(to, lines[at + 1]?.from ?? text.length);
  });
  const finder = new Finder(blanked.join(''), lines, kept);
  return { ...finder.layout, text: finder.text, comments, examples };
}

class Finder {
  readonly layout: Omit<Layout, 'comments' | 'examples'> = {
    statements: [],
    faults: [],
    strays: [],
    closers: [],
    isLaidOut: false,
  };
  private isInBraces = false;
  private readonly head: RegExp;
  private readonly continuation: RegExp;
  /** The names that begin a line. */
  private readonly heads: Set<string | undefined>;
  /** The last statement of each line that has one. */
  private readonly lineEnders: Statement[] = [];

  constructor(
    readonly text: string,
    lines: readonly Span[],
    private readonly kept: ReadonlySet<string>,
  ) {
    const written = lines.filter(({ from, to }) => text.slice(from, to).trim() !== '');
    const headBy = (arrow: string) => new RegExp(String.raw`^\s*(?!\s)(${LABEL})??(${NAME})\s*(${arrow})`, 'du');
    const isStrong = written.some(({ from, to }) => new RegExp(ARROW, 'u').test(text.slice(from, to)));
    this.head = headBy(isStrong ? ARROW : WEAK_ARROW);
    this.continuation = new RegExp(
      String.raw`^\s*(?!\s)(?:${NUMBER}|\d+)?\s*(?:(?=\|)|(${isStrong ? ARROW : WEAK_ARROW}))`,
      'u',
    );
    this.heads = new Set(written.map(({ from, to }) => this.head.exec(text.slice(from, to))?.[2]));
    for (const line of written) this.take(line);
    this.dropBrace();
    this.dropClosers();
  }

  private take({ from, to }: Span): void {
    const { layout, text } = this;
    const line = text.slice(from, to);
    const last = layout.statements.at(-1);
    const head = this.head.exec(line);
    const continued = this.continuation.exec(line);
    if (head) {
      layout.isLaidOut ||= Boolean(head[1]?.trim());
      this.isInBraces ||= head[1]?.includes('{') ?? false;
      this.lineEnders.push(this.takeRules(from, head, to));
    } else if (BRACE_ALONE.test(line) && (!last || line.includes('}'))) layout.isLaidOut = true;
    else if (last && continued) {
      layout.isLaidOut = true;
      last.pieces.push({ from: from + continued[0].length, to, isAlternative: continued[1] !== undefined });
    } else if (last && this.goesOn(last, line)) {
      layout.isLaidOut = true;
      last.pieces.push({ from, to });
    } else (new RegExp(ARROW, 'u').test(line) ? layout.faults : layout.strays).push(this.trimmed({ from, to }));
  }

  /** A line with no arrow continues a rule that is left open, or is a lone mark that ends one. */
  private goesOn({ pieces }: Statement, line: string): boolean {
    const { from, to } = pieces[pieces.length - 1];
    const isOpen = /(?:^|\|)\s*$/.test(this.text.slice(from, to)) && /^\s/.test(line);
    return !new RegExp(ARROW, 'u').test(line) && (isOpen || /^\s*[;.]\s*$/.test(line));
  }

  /** Takes the rules of one line, and gives the last. Only the line's first arrow can be that of another rule. */
  private takeRules(offset: number, head: RegExpExecArray, end: number): Statement {
    const { text, layout } = this;
    const spanOf = (match: RegExpExecArray, group: number, start: number): Span => {
      const [from, to] = match.indices?.[group] ?? [0, 0];
      return { from: start + from, to: start + to };
    };
    const open = (match: RegExpExecArray, start: number) => {
      const arrow = spanOf(match, 3, start);
      const left = { text: match[2], span: spanOf(match, 2, start) };
      const statement: Statement = { left, arrow, pieces: [{ from: arrow.to, to: end }] };
      layout.statements.push(statement);
      return statement;
    };
    let statement = open(head, offset);
    const start = statement.arrow.to;
    const next = new RegExp(String.raw`([,;.]|(?<!\s)\s)\s*(?:(?:${NUMBER})\s*)?(${NAME})\s*(${head[3]})`, 'dgu');
    for (const match of text.slice(start, end).matchAll(next)) {
      const mark = spanOf(match, 1, start);
      const isMarked = match[1].trim() !== '' && !this.kept.has(match[1]);
      const isApart =
        /^(?:\s\s|\t|\s[(\d])/.test(match[0]) || (!this.heads.has(match[2]) && /^[\p{Lu}<⟨]/u.test(match[2]));
      const hasBody = /[^\s|(]\s*$/.test(text.slice(statement.arrow.to, mark.from));
      if (!isMarked && !(match[1].trim() === '' && isApart && hasBody)) continue;
      if (isMarked) layout.closers.push({ text: match[1], span: mark });
      statement.pieces[0].to = mark.from;
      statement = open(match, start);
      layout.isLaidOut = true;
    }
    return statement;
  }

  private trimmed({ from, to }: Span): Span {
    const piece = this.text.slice(from, to);
    return { from: from + piece.length - piece.trimStart().length, to: from + piece.trimEnd().length };
  }

  private dropBrace(): void {
    const piece = this.layout.statements.at(-1)?.pieces.at(-1);
    const brace = piece && this.isInBraces && /\}[\s).,;]*$/.exec(this.text.slice(piece.from, piece.to));
    if (piece && brace) piece.to = piece.from + brace.index;
  }

  /** A mark at the end of a rule is punctuation if the other rules have one too, or if it can be nothing else. */
  private dropClosers(): void {
    const { text, layout, kept } = this;
    const ends = this.lineEnders.map(({ pieces }) => {
      const piece = pieces[pieces.length - 1];
      const body = text.slice(piece.from, piece.to).trimEnd();
      const mark = locatedAt(piece.from + body.length - 1, body.slice(-1));
      const isMark = /(?<!\.)[,;.]$/.test(body) && !kept.has(mark.text);
      return isMark
        ? { piece, mark, before: body.slice(0, -1), isAlone: pieces.length > 1 && body.trim().length === 1 }
        : undefined;
    });
    const marked = ends.filter((end) => end !== undefined);
    const bodies = layout.statements.flatMap(({ pieces }) => pieces.map(({ from, to }) => text.slice(from, to)));
    const isOnlyAtEnds = (mark: string) =>
      bodies.join(' ').replaceAll('...', '').split(mark).length - 1 ===
      marked.filter((end) => end.mark.text === mark).length;
    const allButLast = ends.length > 1 && ends.slice(0, -1).every((end) => end !== undefined);
    const isList =
      layout.closers.length > 0
        ? ends.slice(0, -1).every((end) => end !== undefined)
        : allButLast && (marked.length === ends.length || ends.length > 2 || marked[0].mark.text === ',');
    for (const end of marked) {
      const { piece, mark, before, isAlone } = end;
      const endsSentence =
        end === ends.at(-1) &&
        isOnlyAtEnds(mark.text) &&
        mark.text === '.' &&
        (ends.length === 1 || /[^\s|]$/.test(before));
      if (!(isList || isAlone || endsSentence || /[εϵ∊ɛλΛ]\s*$/.test(before))) continue;
      piece.to = mark.span.from;
      layout.closers.push(mark);
    }
  }
}
