// For a lexer that tries only the terminals which the parser can take next. After an error it has to guess where the
// parser would be, so it tries each small repair and keeps the one that lets it read furthest.
import { Earley } from '../parsers/earley.ts';
import { HOLE, type Grammar, type SymbolId } from '../grammar/grammar.ts';
import { indenting } from './indenter.ts';
import type { Peeked, Scanner } from './scanner.ts';

/** How many tokens a repair is followed for. */
const TRIAL_TOKENS = 6;
/** Each error costs a trial of every terminal. Past this many, the text is assumed to be in another language. */
const MOST_ERRORS = 40;

/**
 * Goes on from the tokens that the scanner has. Gives the offset before the first error, or undefined if the text parses.
 * With layout, that is left open, and the context ends at the first error.
 */
export function scanInContext(grammar: Grammar, scanner: Scanner, until = Infinity): number | undefined {
  const { layout } = grammar.lexicon;
  const parser = new Earley(grammar);
  for (const { terminal } of scanner.tokens) parser.shift(terminal);
  const terminalsOf = layout ? indenting(grammar, layout, scanner.text) : ({ terminal }: Peeked) => [terminal];
  const expects = (terminal: SymbolId) => terminal === HOLE || terminal === layout?.newline || parser.expects(terminal);

  /** How many tokens can be read from an offset. */
  const trial = (from: number, inserted: SymbolId | undefined): number => {
    const length = parser.length;
    if (inserted !== undefined) parser.shift(inserted);
    let read = 0;
    let modes: Peeked['modes'] | undefined;
    for (; read < TRIAL_TOKENS; read++) {
      const token = scanner.peek(from, expects, modes);
      if (!token && parser.hasRoot()) read = TRIAL_TOKENS;
      if (!token || token.terminal >= grammar.terminalCount) break;
      parser.shift(token.terminal);
      from = token.to;
      modes = token.modes;
    }
    parser.rewind(length);
    return read;
  };

  /** Takes a token that does not fit, and puts the parser where it would be after the likeliest repair. */
  const recover = (from: number, misfit: Peeked): void => {
    const insertions = grammar.terminals.flatMap((_, terminal) => (expects(terminal) ? terminal : []));
    const stray = misfit.terminal === HOLE || misfit.mend ? misfit : (strayAt(grammar, scanner, from) ?? misfit);
    const repairs = [
      ...insertions.map((inserted) => ({ inserted, skips: false })),
      ...[undefined, ...insertions].map((inserted) => ({ inserted, skips: true })),
    ].map((repair) => ({ ...repair, read: trial(repair.skips ? stray.to : from, repair.inserted) }));
    const possible = repairs.filter(({ skips, read, inserted }) =>
      skips ? inserted !== undefined || stray.terminal !== HOLE || insertions.length === 0 : read > 0,
    );
    const best = possible.reduce((one, other) => (other.read > one.read ? other : one));
    if (best.inserted !== undefined) parser.shift(best.inserted);
    if (best.skips) scanner.take(stray);
  };

  let reach = scanner.offset;
  for (let errors = 0; ;) {
    if (errors === 0) reach = scanner.offset;
    const allows = errors < MOST_ERRORS ? expects : undefined;
    const token = scanner.peek(scanner.offset, allows);
    if (!token || scanner.offset >= until || (layout && token.terminal >= grammar.terminalCount)) {
      // What is skipped at the end might be a token in another context.
      scanner.finish(until, token ? undefined : allows);
      return errors === 0 && parser.hasRoot() ? undefined : reach;
    }
    if (token.terminal >= grammar.terminalCount && errors++ < MOST_ERRORS) recover(scanner.offset, token);
    else {
      scanner.take(token);
      if (errors < MOST_ERRORS) for (const terminal of terminalsOf(token)) parser.shift(terminal);
    }
  }
}

/**
 * Lexes a token with no context. The shortest match wins, since a pattern for the inside of a string matches anything.
 */
function strayAt({ terminals }: Grammar, scanner: Scanner, from: number): Peeked | undefined {
  const patterns = terminals.flatMap(({ kind }, terminal) => (kind === 'token' ? terminal : []));
  const matches = [
    scanner.peek(from, (terminal) => terminals[terminal]?.kind === 'literal'),
    ...patterns.map((only) => scanner.peek(from, (terminal) => terminal === only)),
  ];
  const known = matches.filter((match) => match !== undefined).filter(({ terminal }) => terminal < terminals.length);
  const endsAtBoundary = ({ to }: Peeked) => !/^\w\w$/.test(scanner.text.slice(to - 1, to + 1));
  return known.sort((a, b) => Number(endsAtBoundary(b)) - Number(endsAtBoundary(a)) || a.to - b.to)[0];
}
