// Reads a .table file: the signatures of a formula language. docs/formulas.md describes it.
import type { Problem } from '../base/errors.ts';
import type { Lexeme } from '../notations/native/scanner.ts';
import { Statement } from '../notations/native/statement.ts';
import { fail, StatementError } from '../grammar/failure.ts';
import type { Reference } from '../grammar/expression.ts';
import type { Located } from '../base/text.ts';
import type { Parameter, Signature } from './signature.ts';

export interface Conversion {
  from: string;
  to: Located;
  /** In nats. */
  cost: number;
  /** For an explicit conversion, the text that goes before and after the value. */
  wrapping?: [before: string, after: string];
}

export interface SignaturesSyntax {
  /** Functions by name, and operators by literal, loosest first. */
  signatures: { names: Reference[]; signature: Signature; types: Located[] }[];
  /** The types of tokens, of literals, and of what a bracket opens. */
  values: { names: Reference[]; type: string }[];
  synonyms: { names: Located[]; meant: Located }[];
  known: { token: Located; spellings: Located[] }[];
  conversions: Conversion[];
  problems: Problem[];
}

const LEXEME = /(#.*)|("(?:[^"\\\r\n]|\\.)*")|(".*)|(@\p{L}*)|(\d+(?:\.\d+)?)|([\p{L}_][\p{L}\p{N}_.]*)|(->|\S)/gu;
const KINDS = ['comment', 'string', 'unclosedString', 'directive', 'number', 'name', 'operator'] as const;

const USUAL_CHANCE = { optional: 0.5, repeated: 0.4 };
const WRITTEN_CONVERSION_COST = 3;

const HINTS = {
  row: 'A row looks like: ROUND (number, number?) -> number',
  synonym: 'Write it like this: @synonym LENGTH -> LEN',
  known: 'Write it like this: @known UNIT "cm", "kg"',
  convert: 'Write it like this: @convert text -> number 1.5, or with "VALUE($&)" in place of the cost',
};

export function readSignatures(source: string): SignaturesSyntax {
  const parsed: SignaturesSyntax = {
    signatures: [],
    values: [],
    synonyms: [],
    known: [],
    conversions: [],
    problems: [],
  };
  for (const lexemes of rowsOf(source)) {
    const row = new Statement(lexemes);
    try {
      readRow(row, parsed);
      if (row.next) row.unexpected('the end of the row', 'A row starts a line. Indent the lines that continue it.');
    } catch (error) {
      if (!(error instanceof StatementError)) throw error;
      parsed.problems.push(error.problem);
    }
  }
  return parsed;
}

function rowsOf(source: string): Lexeme[][] {
  const rows: Lexeme[][] = [];
  for (const match of source.matchAll(LEXEME)) {
    const { 0: text, index: from } = match;
    const kind = KINDS.find((_, group) => match[group + 1] !== undefined) ?? 'operator';
    if (kind === 'comment') continue;
    if (rows.length === 0 || /[\r\n]/.test(source[from - 1])) rows.push([]);
    rows[rows.length - 1].push({ kind, text, from, to: from + text.length });
  }
  return rows;
}

function readRow(row: Statement, parsed: SignaturesSyntax): void {
  const name = (hint: string) => row.take('name', 'a name', hint);
  const afterArrow = (hint: string) => (row.expect('->', hint), name(hint));
  if (row.accept('@synonym')) {
    parsed.synonyms.push({ names: listOf(row, () => name(HINTS.synonym)), meant: afterArrow(HINTS.synonym) });
  } else if (row.accept('@known')) {
    parsed.known.push({ token: name(HINTS.known), spellings: listOf(row, () => row.string(HINTS.known)) });
  } else if (row.accept('@convert')) {
    const sources = listOf(row, () => name(HINTS.convert));
    const targets = (row.expect('->', HINTS.convert), listOf(row, () => name(HINTS.convert)));
    const how = readHow(row);
    for (const { text: from } of sources) for (const to of targets) parsed.conversions.push({ from, to, ...how });
  } else if (row.next?.kind === 'directive') {
    row.unexpected('@synonym, @known or @convert', HINTS.row);
  } else {
    const names = listOf(row, () => row.reference(HINTS.row));
    if (!row.accept('(')) return void parsed.values.push({ names, type: afterArrow(HINTS.row).text });
    const types: Located[] = [];
    const parameters = readParameters(row, types);
    parsed.signatures.push({ names, types, signature: { ...parameters, gives: afterArrow(HINTS.row).text } });
  }
}

function listOf<Item>(row: Statement, read: () => Item): Item[] {
  const items = [read()];
  while (row.accept(',')) items.push(read());
  return items;
}

function readHow(row: Statement): Pick<Conversion, 'cost' | 'wrapping'> {
  if (row.next?.kind !== 'string')
    return { cost: row.next ? Number(row.take('number', 'a cost', HINTS.convert).text) : 0 };
  const { text, span } = row.string(HINTS.convert);
  const [before, after, ...more] = text.split('$&');
  if (after === undefined || more.length > 0) fail(span, 'A conversion needs one $& for the value', HINTS.convert);
  return { cost: WRITTEN_CONVERSION_COST, wrapping: [before, after] };
}

function readParameters(row: Statement, mentioned: Located[]): Omit<Signature, 'gives'> {
  const signature: Omit<Signature, 'gives'> = { head: [], tail: [] };
  const type = () => mentioned[mentioned.push(row.take('name', 'a type', HINTS.row)) - 1].text;
  const readOne = () => {
    const from = row.next?.from ?? row.offset;
    const isGroup = row.accept('(');
    const types = isGroup ? listOf(row, type) : [type()];
    if (isGroup) row.expect(')', HINTS.row);
    const mark = (row.accept('?') ?? row.accept('*') ?? row.accept('+'))?.text;
    const refuse = (message: string) => fail({ from, to: row.offset }, message, HINTS.row);
    const list: Parameter[] = signature.round ? signature.tail : signature.head;
    const isRepeated = mark === '*' || mark === '+';
    if (isGroup && !isRepeated) refuse('A group needs * or +');
    if (isRepeated && signature.round) refuse('Only one part of a signature may repeat');
    if ((mark ?? '+') === '+' && [...signature.head, ...signature.tail].some(({ chance }) => chance < 1))
      refuse('A required parameter cannot follow an optional one');
    if (mark === '?') list.push({ type: types[0], chance: readChance(row, USUAL_CHANCE.optional) });
    else if (mark !== '*') list.push(...types.map((each) => ({ type: each, chance: 1 })));
    if (isRepeated) signature.round = { types, chance: readChance(row, USUAL_CHANCE.repeated) };
  };
  if (row.accept(')')) return signature;
  listOf(row, readOne);
  row.expect(')', HINTS.row);
  return signature;
}

function readChance(row: Statement, usual: number): number {
  if (row.next?.kind !== 'number') return usual;
  const hint = 'Write it like this: number? 80%';
  const { text, span } = row.take('number', 'a share', hint);
  row.expect('%', hint);
  if (!(Number(text) > 0 && Number(text) < 100)) fail(span, 'A share lies between 0% and 100%', hint);
  return Number(text) / 100;
}
