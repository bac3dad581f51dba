// The railroad diagrams of a whole grammar, as one page.
import { getOrAdd } from '../base/collections.ts';
import { escaped, escapedLines, htmlPage } from '../base/markup.ts';
import { railroad } from '../drawing/railroad.ts';
import type { Palette } from '../drawing/shapes.ts';
import { toSvg } from '../drawing/svg.ts';
import { namesIn, type Sequence } from '../grammar/expression.ts';
import type { Grammar } from '../grammar/grammar.ts';
import { spellingsOf } from '../lexer/spellings.ts';

/** The colours that a diagram has, as in the window's light theme. */
const PALETTE = { paper: '#fffefc', ink: '#22252e', muted: '#5d616d', accent: '#3f4bb0' } as Palette;

export function railroadPage(grammar: Grammar, title: string): string {
  const rules = new Map<string, Sequence[]>();
  for (const { name, alternatives } of grammar.syntax.rules) getOrAdd(rules, name.text, () => []).push(...alternatives);
  const users = new Map<string, Set<string>>();
  for (const [rule, alternatives] of rules)
    for (const { text } of alternatives.flatMap(namesIn)) getOrAdd(users, text, () => new Set()).add(rule);
  const tokens = grammar.terminals.flatMap(({ name, kind }, terminal) =>
    kind === 'token' && users.has(name) ? { name, spelling: spellingsOf(grammar)[terminal] } : [],
  );

  const anchors = new Set([...rules.keys(), ...tokens.map(({ name }) => name)]);
  const addressOf = (name: string) => (anchors.has(name) ? `#${encodeURIComponent(name)}` : undefined);
  const linksTo = (names: Iterable<string>) =>
    Array.from(names, (name) => `<a href="${escaped(addressOf(name) ?? '')}">${escaped(name)}</a>`).join(', ');
  const section = (name: string, content: string) => {
    const usedBy = users.has(name) ? `<p class="quiet">Used by ${linksTo(users.get(name) ?? [])}</p>` : '';
    return `<section id="${escaped(name)}">\n<h2>${escaped(name)}</h2>\n${content}${usedBy}\n</section>`;
  };
  const diagramOf = (alternatives: readonly Sequence[]) => {
    const { picture } = railroad(alternatives, (name) => rules.has(name), addressOf);
    const area = { ...picture.bounds, scale: 1 };
    return toSvg(picture.shapes(area), area, PALETTE);
  };
  return htmlPage(title, [
    `<nav class="quiet">${linksTo(rules.keys())}</nav>`,
    ...Array.from(rules, ([name, alternatives]) => section(name, diagramOf(alternatives))),
    ...tokens.map(({ name, spelling }) =>
      section(name, `<p>A token${spelling?.trim() ? `, such as <code>${escapedLines(spelling)}</code>` : ''}</p>`),
    ),
  ]);
}
