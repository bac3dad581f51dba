// The signatures of a formula language, tied to a grammar's terminals.
import { getOrAdd } from '../base/collections.ts';
import type { Problem } from '../base/errors.ts';
import { positionAt, type Located } from '../base/text.ts';
import type { SymbolId } from '../grammar/grammar.ts';
import { problems } from '../grammar/problems.ts';
import type { GrammarSyntax, Includes } from '../grammar/syntax.ts';
import type { Reference, Sequence } from '../grammar/expression.ts';
import type { TerminalTable } from '../grammar/terminal-table.ts';
import { callShapeOf, callsWith, type CallShape } from './calls.ts';
import { readSignatures, type Conversion, type SignaturesSyntax } from './reader.ts';
import { ANY, arityLabel, arityOf, SAME, type Signature } from './signature.ts';

/** A function's name, or one spelling of a token that has a fixed list of them. */
export interface KnownName {
  text: string;
  terminal: SymbolId;
  signature?: Signature;
}

export interface Operator {
  /** Its precedence. The lowest binds loosest. */
  rank: number;
  signature: Signature;
}

/** Names are keyed by `keyOf`. */
export interface Signatures {
  source: string;
  call: { rule: SymbolId; name: SymbolId; open: SymbolId; separator: SymbolId; close: SymbolId };
  keyOf(name: string): string;
  functions: ReadonlyMap<string, KnownName>;
  /** Always keyed in lower case. */
  synonyms: ReadonlyMap<string, KnownName>;
  known: ReadonlyMap<SymbolId, ReadonlyMap<string, KnownName>>;
  operators: ReadonlyMap<SymbolId, Operator>;
  types: ReadonlyMap<SymbolId, string>;
  /** Keyed by the source type, and then by the target type. */
  conversions: ReadonlyMap<string, ReadonlyMap<string, Conversion>>;
}

/** What the signatures add to a grammar. */
export interface Additions {
  rule: Located;
  shape: CallShape;
  /** One for each arity. */
  terminals: SymbolId[];
  calls: Sequence[];
  signaturesWith(rule: SymbolId): Signatures;
}

const MOST_REPORTED = 20;

/** Adds a terminal for each arity. Gives undefined if there are no signatures, or after reporting a problem. */
export function addSignatures(
  syntax: GrammarSyntax,
  includes: Includes,
  terminals: TerminalTable,
  found: Problem[],
): Additions | undefined {
  if (!syntax.table) return undefined;
  const { file, rule } = syntax.table;
  const written = syntax.rules.find(({ name }) => name.text === rule.text);
  const shape = written && callShapeOf(written);
  const name = shape && terminals.named.get(shape.name.text);
  if (!shape || name === undefined) return void found.push(problems.noCallRule(rule));
  if (!Object.hasOwn(includes, file.text)) return void found.push(problems.missingTable(file));
  const [[open], [separator], [close]] = [shape.open, shape.separator, shape.close].map((each) => terminals.find(each));

  const source = includes[file.text];
  const parsed = readSignatures(source);
  const keyOf = (text: string) => (syntax.ignoreCase ? text.toLowerCase() : text);
  const additions = { rule, shape, terminals: [] as SymbolId[], calls: [] as Sequence[] };
  const functions = new Map<string, KnownName>();
  const byArity = new Map<string, SymbolId>();
  for (const { names, signature } of parsed.signatures) {
    for (const { text, span } of names.filter(({ kind }) => kind === 'name')) {
      const arity = arityOf(signature);
      const label = `${shape.name.text}/${arityLabel(arity)}`;
      const terminal = getOrAdd(byArity, label, () => {
        additions.calls.push(...callsWith(arity, label, shape));
        return terminals.addVariety(name, label, { text, span: file.span });
      });
      if (functions.has(keyOf(text))) parsed.problems.push(problems.redefined({ text, span }));
      functions.set(keyOf(text), { text, terminal, signature });
    }
  }
  additions.terminals.push(...byArity.values());

  const rest = { source, functions, keyOf, ...tied(parsed, terminals, functions, keyOf) };
  // What a repair writes has to be one of the known spellings.
  for (const [terminal, spellings] of rest.known) {
    const token = terminals.terminals[terminal];
    if (!spellings.has(keyOf(token.sample?.text ?? '')))
      token.sample = { text: [...spellings.values()][0].text, span: file.span };
  }
  for (const { severity, message, hint, from } of [...parsed.problems, ...strayTypes(parsed)].slice(0, MOST_REPORTED)) {
    const { line, column } = positionAt(source, from);
    found.push({ ...problems.inTable(file, line, column, message, hint), severity });
  }
  return { ...additions, signaturesWith: (id) => ({ call: { rule: id, name, open, separator, close }, ...rest }) };
}

/** Resolves names to terminals. A literal that the grammar lacks is skipped, since it may belong to another setting. */
function tied(
  parsed: SignaturesSyntax,
  terminals: TerminalTable,
  functions: Signatures['functions'],
  keyOf: Signatures['keyOf'],
): Omit<Signatures, 'source' | 'call' | 'functions' | 'keyOf'> {
  const tokenOf = (name: Located) => {
    const id = terminals.named.get(name.text);
    if (id === undefined) parsed.problems.push(problems.wrongKind(name, 'a token', terminals.named.keys()));
    return id === undefined ? [] : [id];
  };
  const literalOf = ({ kind, text }: Reference) => (kind === 'literal' ? (terminals.literal(text) ?? []) : []);
  const conversions = new Map<string, Map<string, Conversion>>();
  for (const each of parsed.conversions) getOrAdd(conversions, each.from, () => new Map()).set(each.to.text, each);
  const known = new Map<SymbolId, Map<string, KnownName>>();
  for (const { token, spellings } of parsed.known)
    for (const terminal of tokenOf(token))
      for (const { text } of spellings) getOrAdd(known, terminal, () => new Map()).set(keyOf(text), { text, terminal });
  const synonyms = new Map<string, KnownName>();
  for (const { names, meant } of parsed.synonyms) {
    const target = [functions, ...known.values()].map((each) => each.get(keyOf(meant.text))).find(Boolean);
    if (target) for (const { text } of names) synonyms.set(text.toLowerCase(), target);
    else parsed.problems.push(problems.wrongKind(meant, 'a function', functions.keys()));
  }
  const operators = parsed.signatures.flatMap(({ names, signature }, rank) =>
    names.flatMap(literalOf).map((terminal) => [terminal, { rank, signature }] as const),
  );
  const types = parsed.values.flatMap(({ names, type }) =>
    names.flatMap((each) => (each.kind === 'name' ? tokenOf(each) : literalOf(each))).map((id) => [id, type] as const),
  );
  return { synonyms, known, conversions, operators: new Map(operators), types: new Map(types) };
}

/** Reports parameter types that nothing produces, since they would reject every argument of a known type. */
function strayTypes({ signatures, values, conversions }: SignaturesSyntax): Problem[] {
  const given = new Set([
    ANY,
    SAME,
    ...signatures.map(({ signature }) => signature.gives),
    ...values.map(({ type }) => type),
    ...conversions.map(({ to }) => to.text),
  ]);
  return signatures
    .flatMap(({ types }) => types.filter(({ text }) => !given.has(text)))
    .map((type) => problems.strayType(type, given));
}
