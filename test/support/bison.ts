import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseXml } from '@rgrove/parse-xml';
import { folderWith } from './cli.ts';

export const hasBison = !spawnSync('bison', ['--version']).error;

const within = (element, name) =>
  (element.children ?? []).flatMap((child) => (child.name === name ? child : within(child, name)));

/** Runs the automaton that Bison reports for a grammar. A tree is its tokens, with brackets round each rule's. */
export function bisonParser(source) {
  const cwd = folderWith({ 'a.y': source });
  const { stderr } = spawnSync('bison', ['--xml=a.xml', 'a.y'], { cwd, encoding: 'utf8' });
  const report = parseXml(readFileSync(join(cwd, 'a.xml'), 'utf8'));
  const rules = new Map(within(within(report, 'rules')[0], 'rule').map((rule) => [rule.attributes.number, rule]));
  const states = within(report, 'state').map((state) => {
    const actions = ['transition', 'error', 'reduction'].flatMap((kind) => within(state, kind));
    const enabled = actions.filter(({ attributes }) => attributes.enabled !== 'false');
    return (symbol) => enabled.find(({ attributes }) => attributes.symbol === symbol);
  });

  const treeOf = (characters) => {
    const tokens = [...characters.map((each) => `'${each}'`), '$end'];
    const stack = [{ state: 0, tree: '' }];
    for (let at = 0; ;) {
      const actionOn = states[stack.at(-1).state];
      const action = actionOn(tokens[at]) ?? actionOn('$default');
      if (!action || action.name === 'error') return undefined;
      if (action.attributes.rule === 'accept') return stack[1].tree;
      if (action.name === 'transition') {
        stack.push({ state: Number(action.attributes.state), tree: characters[at++] });
        continue;
      }
      const rule = rules.get(action.attributes.rule);
      const children = stack.splice(stack.length - within(rule, 'symbol').length);
      const { state } = states[stack.at(-1).state](within(rule, 'lhs')[0].text).attributes;
      stack.push({ state: Number(state), tree: `[${children.map(({ tree }) => tree).join('')}]` });
    }
  };
  const countOf = (kind) => Number(new RegExp(`(\\d+) ${kind}/reduce conflict`).exec(stderr)?.[1] ?? 0);
  return { treeOf, states: states.length, shiftReduce: countOf('shift'), reduceReduce: countOf('reduce') };
}
