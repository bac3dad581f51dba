import { postorder, reachable, type Graph, type RuleOutline } from '../../core/protocol/index.ts';
import { clipped } from '../../core/drawing/shapes.ts';

const MOST_RULES = 24;

/**
 * The graph of which rules use which. A large grammar shows only the rules nearest the chosen one. A use that closes a
 * cycle is drawn as a note, not an edge.
 */
export function ruleGraph(rules: readonly RuleOutline[], chosen: string): Graph {
  const ids = new Map(rules.map(({ name }, id) => [name, id]));
  const usesOf = (id: number) => rules[id].uses.flatMap((name) => ids.get(name) ?? []);
  const centre = ids.get(chosen) ?? 0;
  const users = [...rules.keys()].filter((id) => usesOf(id).includes(centre)).slice(0, MOST_RULES / 4);
  const near = [centre, ...users, ...reachable([centre], usesOf)];
  const shown = new Set([...new Set(rules.length <= MOST_RULES ? rules.keys() : near)].slice(0, MOST_RULES));
  const order = postorder(
    [...shown].sort((a, b) => a - b),
    (id) => usesOf(id).filter((used) => shown.has(used)),
  ).reverse();
  const isAhead = (from: number, to: number) => order.indexOf(to) > order.indexOf(from);
  return {
    nodes: order.map((id) => {
      const visible = usesOf(id).filter((used) => shown.has(used));
      const back = visible.filter((used) => !isAhead(id, used)).map((used) => rules[used].name);
      const note = back.length > 0 ? clipped(`uses ${back.join(', ')}`, 28) : '';
      return {
        id,
        label: rules[id].name,
        note,
        shape: 'operator',
        isLit: id === centre,
        shown: visible.length,
        hidden: usesOf(id).length - visible.length,
      };
    }),
    edges: order.flatMap((from) =>
      usesOf(from).flatMap((to) => (isAhead(from, to) ? { from, to, label: '', isLit: false } : [])),
    ),
  };
}
