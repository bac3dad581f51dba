// Writes a grammar.json as tree-sitter would from its own functions. A word in a rule with a $ before it is a symbol.
function node(rule) {
  if (rule instanceof RegExp) return { type: 'PATTERN', value: rule.source, flags: rule.flags };
  if (typeof rule !== 'string') return rule;
  return /^\$\w/.test(rule) ? { type: 'SYMBOL', name: rule.slice(1) } : { type: 'STRING', value: rule };
}

const around = (type, rest) => (content) => ({ type, ...rest, content: node(content) });

export const seq = (...members) => ({ type: 'SEQ', members: members.map(node) });
export const choice = (...members) => ({ type: 'CHOICE', members: members.map(node) });
export const optional = (rule) => choice(rule, { type: 'BLANK' });
export const repeat = around('REPEAT');
export const token = around('TOKEN');
export const immediate = around('IMMEDIATE_TOKEN');
export const prec = (value, rule, side = '') => around(`PREC${side && `_${side.toUpperCase()}`}`, { value })(rule);
export const field = (name, rule) => around('FIELD', { name })(rule);
export const alias = (rule, value) => around('ALIAS', { value, named: true })(rule);
export const reserved = (name, rule) => around('RESERVED', { context_name: name })(rule);

const mapped = (object, map) => Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value)]));

export function grammarJson(rules, { extras = [/\s/], externals = [], precedences = [], words = {}, ...rest } = {}) {
  const grammar = {
    name: 'test',
    ...rest,
    rules: mapped(rules, node),
    extras: extras.map(node),
    externals: externals.map(node),
    precedences: precedences.map((order) => order.map(node)),
    reserved: mapped(words, (own) => own.map(node)),
  };
  return JSON.stringify(grammar, null, 2);
}
