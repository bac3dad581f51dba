// Removes useless, empty and unit rules, in the steps that books take.
import { reachable } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { SymbolId } from '../../grammar/grammar.ts';
import { derivingSymbols, isUnitRule, rulesByLeft } from '../../grammar/normalize.ts';
import { inTurn, listOf, withRules, withSymbol, type Transformation } from './draft.ts';
import { nonterminalsOf } from '../../grammar/draft.ts';

export const withoutUnproductive: Transformation = (draft) => {
  const productive = derivingSymbols(draft, 'any text');
  const dead = nonterminalsOf(draft).filter((symbol) => !productive[symbol]);
  const rules = draft.rules.filter(({ right }) => right.every((symbol) => productive[symbol]));
  if (rules.length === draft.rules.length) return [];
  const note = `No word comes from ${listOf(draft, dead)}. Each rule that needs one of them goes.`;
  return [{ title: 'Unproductive symbols', note, draft: { ...draft, rules } }];
};

const withoutUnreachable: Transformation = (draft) => {
  const reached = reachable([draft.root], (symbol) => rulesByLeft(draft)[symbol].flatMap(({ right }) => right));
  const lost = nonterminalsOf(draft).filter((symbol) => !reached.has(symbol));
  if (lost.length === 0) return [];
  const note = `${draft.names[draft.root]} does not lead to ${listOf(draft, lost)}. Their rules go.`;
  return [
    {
      title: 'Unreachable symbols',
      note,
      draft: { ...draft, rules: draft.rules.filter(({ left }) => reached.has(left)) },
    },
  ];
};

/** The order matters: a symbol may be reached only through an unproductive one. */
export const withoutUseless = inTurn(withoutUnproductive, withoutUnreachable);

const withNewStart: Transformation = (before) => {
  const { root, rules, names } = before;
  if (!derivingSymbols(before, 'the empty text')[root] || !rules.some(({ right }) => right.includes(root))) return [];
  const [draft, start] = withSymbol(before, 'start', root);
  const note = `The empty word must stay, and ${names[root]} is on a right side. So ${draft.names[start]} is the new start.`;
  const rule = { left: start, right: [root], origin: rulesByLeft(before)[root][0].origin };
  return [{ title: 'A new start', note, draft: { ...draft, root: start, rules: [rule, ...rules] } }];
};

const withoutNullables: Transformation = (draft) => {
  const nullable = derivingSymbols(draft, 'the empty text');
  if (
    !draft.rules.some(({ left, right }) =>
      right.length === 0 ? left !== draft.root : right.some((symbol) => nullable[symbol]),
    )
  )
    return [];
  const variantsOf = (right: readonly SymbolId[]) =>
    right.reduce(
      (starts: SymbolId[][], symbol) => {
        enforceLimit('rules', starts.length);
        return starts.flatMap((start) => (nullable[symbol] ? [[...start, symbol], start] : [[...start, symbol]]));
      },
      [[]],
    );
  const isKept = (left: SymbolId, right: readonly SymbolId[]) =>
    right.length === 0 ? left === draft.root : right.length > 1 || right[0] !== left;
  const variants = draft.rules.flatMap((rule) =>
    variantsOf(rule.right).flatMap((right) => (isKept(rule.left, right) ? { ...rule, right } : [])),
  );
  const added = withRules(draft, [...draft.rules, ...variants]);
  const listed = listOf(
    draft,
    nonterminalsOf(draft).filter((symbol) => nullable[symbol]),
  );
  return [
    {
      title: 'Leave out nullables',
      note: `Nullable: ${listed}. Each rule is copied with every choice of them left out.`,
      draft: added,
    },
    {
      title: 'Drop empty rules',
      note: `Every rule A → ε goes${nullable[draft.root] ? `, but for the start's` : ''}.`,
      draft: withRules(draft, variants),
    },
  ];
};

export const withoutEmpty = inTurn(withNewStart, withoutNullables, withoutUnproductive);

const withUnitsReplaced: Transformation = (draft) => {
  const byLeft = rulesByLeft(draft);
  const isUnit = (rule: (typeof draft.rules)[0]) => isUnitRule(rule, draft.terminalCount);
  if (!draft.rules.some(isUnit)) return [];
  const reaches = nonterminalsOf(draft).map((left) => [
    ...reachable([left], (symbol) => byLeft[symbol].filter(isUnit).map(({ right }) => right[0])),
  ]);
  const rules = reaches.flatMap((symbols) =>
    symbols.flatMap((symbol) => byLeft[symbol].flatMap((rule) => (isUnit(rule) ? [] : { ...rule, left: symbols[0] }))),
  );
  const pairs = reaches
    .filter(({ length }) => length > 1)
    .map(([left, ...others]) => `${draft.names[left]} reaches ${listOf(draft, others)}`);
  return [
    {
      title: 'Copy along unit rules',
      note: `By unit rules alone, ${pairs.slice(0, 4).join('; ')}${pairs.length > 4 ? '; and so on' : ''}. Each takes over the other rules of those it reaches.`,
      draft: withRules(draft, [...draft.rules, ...rules]),
    },
    { title: 'Drop unit rules', note: 'Every rule A → B goes.', draft: withRules(draft, rules) },
  ];
};

export const withoutUnits = inTurn(withUnitsReplaced, withoutUnproductive);
