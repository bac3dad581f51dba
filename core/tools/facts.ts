// Textbook facts about a grammar's start symbol, such as its FIRST and FOLLOW sets.
import { hasBit } from '../base/bit-set.ts';
import type { Work } from '../base/budget.ts';
import { components } from '../base/collections.ts';
import type { Grammar, RuleSet, SymbolId } from '../grammar/grammar.ts';
import { lookaheadOf } from '../grammar/lookahead.ts';
import { binaryForm, rulesByLeft } from '../grammar/normalize.ts';
import { shortestOf, writtenRules } from '../grammar/shortest.ts';

export interface Facts {
  nullable: boolean;
  /** Null if it derives no word. */
  shortest: number | null;
  first: string[];
  /** `$` is the end of the text. */
  follow: string[];
  /** For each terminal that its words can have: the fewest and the most of it in one word. Null is no bound. */
  parikh: { terminal: string; least: number; most: number | null }[];
}

export function* factsOf(grammar: Grammar, symbol: SymbolId): Work<Facts> {
  const whole = writtenRules(grammar);
  const own = { ...whole, root: symbol };
  const length = shortestOf(whole).lengths[symbol];
  const names = grammar.terminals.map(({ name }) => name);
  const parikh: Facts['parikh'] = [];
  const form = binaryForm(own);
  const order = components(rulesByLeft(form).map((rules) => rules.flatMap(({ right }) => right)));
  for (let terminal = 0; terminal < grammar.terminalCount; terminal++) {
    const most = mostOf(form, order, terminal);
    if (most > 0)
      parikh.push({
        terminal: names[terminal],
        least: length === 0 ? 0 : leastOf(form, order, terminal),
        most: most < Infinity ? most : null,
      });
    yield;
  }
  return { ...setsOf(grammar, symbol), shortest: length < Infinity ? length : null, parikh };
}

export function setsOf(grammar: Grammar, symbol: SymbolId): Pick<Facts, 'nullable' | 'first' | 'follow'> {
  const whole = writtenRules(grammar);
  const { follow } = lookaheadOf(whole);
  // The whole grammar's sets leave out a rule that no sentence uses.
  const { corners } = lookaheadOf(shortestOf(whole).margins[symbol] < Infinity ? whole : { ...whole, root: symbol });
  const names = grammar.terminals.map(({ name }) => name);
  return {
    nullable: shortestOf(whole).lengths[symbol] === 0,
    first: names.filter((_, terminal) => hasBit(corners[symbol], terminal)),
    follow: [...names, '$'].filter((_, terminal) => hasBit(follow[symbol], terminal)),
  };
}

function leastOf(form: RuleSet, order: readonly SymbolId[][], terminal: SymbolId): number {
  const least = Array.from({ length: form.symbolCount }, (_, symbol) =>
    symbol < form.terminalCount ? Number(symbol === terminal) : Infinity,
  );
  for (const members of order) {
    for (let isLower = true; isLower;) {
      isLower = false;
      for (const { left, right } of members.flatMap((member) => rulesByLeft(form)[member])) {
        const count = right.reduce((sum, child) => sum + least[child], 0);
        if (count < least[left]) {
          least[left] = count;
          isLower = true;
        }
      }
    }
  }
  return least[form.root];
}

/** The most times that a terminal can occur in one word. It is Infinity if a cycle of rules can keep adding it. */
function mostOf(form: RuleSet, order: readonly SymbolId[][], terminal: SymbolId): number {
  const most = Array.from({ length: form.symbolCount }, (_, symbol) => Number(symbol === terminal));
  for (const members of order) {
    if (members[0] < form.terminalCount) continue;
    const inside = new Set(members);
    const rules = members.flatMap((member) => rulesByLeft(form)[member]);
    const sumOf = (right: readonly SymbolId[]) => right.reduce((sum, child) => sum + most[child], 0);
    const bound = rules.reduce((best, { right }) => Math.max(best, sumOf(right)), 0);
    for (const member of members) most[member] = bound;
    const pumps = rules.some(({ right }) => right.some((child) => inside.has(child)) && sumOf(right) > bound);
    if (pumps) for (const member of members) most[member] = Infinity;
  }
  return most[form.root];
}
