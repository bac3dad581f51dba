// JSON with the place of every value, so that a message can point into a grammar.json.
import type { Located, Span } from '../../base/text.ts';
import { fail } from '../../grammar/failure.ts';
import { Cursor, located, scan, type Lexeme, type Lexemes } from '../importing/cursor.ts';

export const JSON_LEXEMES: Lexemes = [
  ['string', /"(?:[^"\\\r\n]|\\.)*"/y],
  ['number', /-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?/y],
  ['directive', /true|false|null/y],
  ['operator', /[{}[\]:,]/y],
];

export const JSON_HINT = 'This should be the src/grammar.json that `tree-sitter generate` writes.';

type Members = Map<string, { key: Located; value: Json }>;

export class Json {
  constructor(
    readonly value: string | number | boolean | null | Json[] | Members,
    readonly span: Span,
  ) {}

  get text(): string {
    return typeof this.value === 'string' ? this.value : this.isNot('a string');
  }

  get items(): Json[] {
    return Array.isArray(this.value) ? this.value : this.isNot('a list');
  }

  get members(): Members {
    return this.value instanceof Map ? this.value : this.isNot('an object');
  }

  /** A member that is null counts as absent. */
  optional(key: string): Json | undefined {
    const member = this.members.get(key)?.value;
    return member?.value === null ? undefined : member;
  }

  required(key: string): Json {
    return this.optional(key) ?? fail(this.span, `This object has no "${key}"`, JSON_HINT);
  }

  private isNot(what: string): never {
    return fail(this.span, `Expected ${what}`, JSON_HINT);
  }
}

export function readJson(source: string): Json {
  const cursor = new Cursor(scan(source, JSON_LEXEMES), JSON_HINT);
  const value = readValue(cursor);
  return cursor.next ? cursor.unexpected('the end of the file') : value;
}

function readValue(cursor: Cursor): Json {
  const open = cursor.accept('[', '{');
  if (!open) {
    const scalar = cursor.acceptKind('number') ?? cursor.acceptKind('directive') ?? cursor.take('string', 'a value');
    return new Json(valueOf(scalar), located(scalar).span);
  }
  const isList = open.text === '[';
  const close = isList ? ']' : '}';
  const items: Json[] = [];
  const members: Members = new Map();
  const readMember = () => {
    const key = cursor.take('string', 'a key');
    const text = String(valueOf(key));
    cursor.expect(':');
    members.set(text, { key: { ...located(key), text }, value: readValue(cursor) });
  };
  if (!cursor.sees(close))
    do cursor.inside(isList ? () => void items.push(readValue(cursor)) : readMember);
    while (cursor.accept(','));
  cursor.expect(close);
  return new Json(isList ? items : members, cursor.since(open.from));
}

function valueOf(lexeme: Lexeme): string | number | boolean | null {
  try {
    return JSON.parse(lexeme.text) as string | number | boolean | null;
  } catch {
    return fail(located(lexeme).span, `${lexeme.text.slice(0, 30)} is not JSON`, JSON_HINT);
  }
}
