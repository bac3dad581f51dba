import type { Located } from '../../base/text.ts';
import type { Lexeme } from './scanner.ts';
import type { GrammarSyntax, PatternSyntax } from '../../grammar/syntax.ts';
import type { Reference } from '../../grammar/expression.ts';
import { fail } from '../../grammar/failure.ts';

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', f: '\f', '\\': '\\', '"': '"', "'": "'" };

const MALFORMED: Partial<Record<Lexeme['kind'], [message: string, hint: string]>> = {
  unclosedString: [
    'This string is not closed',
    'End it with its quote on the same line, or use """ for several lines.',
  ],
  unclosedBlock: ['This text block is not closed', 'End it with """.'],
  unclosedPattern: ['This pattern is not closed', 'End it with / on the same line. A comment starts with #.'],
};

export interface Directive {
  /** Shown as the hint of any error in the directive. */
  usage: string;
  read(statement: Statement, grammar: GrammarSyntax, hint: string): void;
}

/** A cursor over the lexemes of one rule, token or directive. */
export class Statement {
  private index = 0;

  /** `mode` is that of the `@mode` under which it is indented. */
  constructor(
    private readonly lexemes: readonly Lexeme[],
    readonly mode?: string,
  ) {}

  get next(): Lexeme | undefined {
    return this.lexemes[this.index];
  }

  /** The end of the last lexeme taken. */
  get offset(): number {
    return this.lexemes[Math.max(this.index - 1, 0)].to;
  }

  /** Takes the next lexeme if it is exactly this operator or word. */
  accept(text: string): Lexeme | undefined {
    return this.next?.text === text ? this.lexemes[this.index++] : undefined;
  }

  expect(text: string, hint: string): void {
    if (!this.accept(text)) this.unexpected(text, hint);
  }

  take(kind: Lexeme['kind'], expected: string, hint: string): Located {
    if (this.next?.kind !== kind) this.unexpected(expected, hint);
    const { text, from, to } = this.lexemes[this.index++];
    return { text, span: { from, to } };
  }

  /** Takes a quoted string or a text block, and gives what it denotes. */
  string(hint: string): Located {
    if (this.next?.kind === 'block') {
      const { text, span } = this.take('block', 'a text block', hint);
      return { text: dedented(text.slice(3, -3)), span };
    }
    const { text, span } = this.take('string', 'a quoted string', hint);
    return { text: unescaped(text.slice(1, -1), span.from + 1), span };
  }

  pattern(hint: string): PatternSyntax {
    const { text, span } = this.take('pattern', 'a /pattern/', hint);
    const end = text.lastIndexOf('/');
    return { text: text.slice(1, end), flags: text.slice(end + 1), span };
  }

  reference(hint: string): Reference {
    if (this.next?.kind !== 'string') return { kind: 'name', ...this.take('name', 'a name or a quoted literal', hint) };
    const literal = this.string(hint);
    if (literal.text === '')
      fail(literal.span, 'A literal cannot be empty', 'Write ε, or make the part optional with ?.');
    return { kind: 'literal', ...literal };
  }

  /** One or more references, up to the end of the statement or the word `until`. */
  references(hint: string, until?: string): Reference[] {
    const found = [this.reference(hint)];
    while (this.next && this.next.text !== until) found.push(this.reference(hint));
    return found;
  }

  unexpected(expected: string, hint: string): never {
    const found = this.next;
    if (!found) fail({ from: this.offset, to: this.offset }, `Expected ${expected}`, hint);
    const malformed = MALFORMED[found.kind];
    if (malformed) fail(found, ...malformed);
    fail(found, `Expected ${expected}, not ${found.text}`, hint);
  }
}

function unescaped(text: string, offset: number): string {
  return text.replace(/\\(?:u([\da-fA-F]{4})|(.))/g, (escape, hex: string | undefined, letter: string, at: number) => {
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    const span = { from: offset + at, to: offset + at + escape.length };
    return ESCAPES[letter] ?? fail(span, `Unknown escape ${escape}`, 'Write \\\\ for a backslash.');
  });
}

/** A block's lines, less the blank first and last ones and the indentation that all share. */
function dedented(block: string): string {
  const lines = block.split(/\r\n|\r|\n/);
  if (lines.length === 1) return block;
  if (lines[0].trim() === '') lines.shift();
  if (lines.at(-1)?.trim() === '') lines.pop();
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin)).join('\n');
}
