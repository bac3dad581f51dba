import type { Layout, Rule, RuleSet, SymbolId } from './grammar.ts';

/**
 * The grammar of all nonempty prefixes of a binarized grammar's sentences. With `layout`, a prefix may end in the line
 * end and the dedents that the lexer adds to any text.
 */
export function prefixesOf(form: RuleSet, layout: Layout | undefined): RuleSet {
  const { terminalCount, symbolCount, root } = form;
  const begun = (symbol: SymbolId) => (symbol < terminalCount ? symbol : symbol + symbolCount - terminalCount);
  const top = 2 * symbolCount - terminalCount;
  const ending = top + 1;
  const rules: Rule[] = [...form.rules];
  for (const rule of form.rules) {
    const { left, right } = rule;
    right.forEach((last, at) =>
      rules.push({ ...rule, left: begun(left), right: [...right.slice(0, at), begun(last)] }),
    );
  }
  const add = (left: SymbolId, ...right: SymbolId[]) => rules.push({ left, right, origin: { from: 0, to: 0 } });
  add(top, begun(root));
  if (layout) {
    add(top, begun(root), ending);
    add(ending, layout.newline);
    add(ending, ending, layout.dedent);
  }
  return { terminalCount, symbolCount: ending + 1, root: top, rules };
}
