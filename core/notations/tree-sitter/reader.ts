// Reads a grammar.json into its rules. tree-sitter.ts makes a grammar of them.
import type { Located, Span } from '../../base/text.ts';
import { fail } from '../../grammar/failure.ts';
import { JSON_HINT, readJson, type Json } from './json.ts';

export interface Rank {
  /** A number, or a name from the grammar's `precedences`. */
  level: number | string;
  associativity?: 'left' | 'right';
}

export type Node = { span: Span } & (
  | { type: 'string' | 'symbol'; text: string }
  | { type: 'pattern'; text: string; flags: string }
  | { type: 'seq' | 'choice'; members: Node[] }
  | { type: 'repeat'; content: Node; min: number }
  | { type: 'token'; content: Node; isImmediate: boolean }
  | { type: 'prec'; content: Node; rank: Rank }
  | { type: 'field' | 'reserved'; content: Node; name: string }
  | { type: 'alias'; content: Node; name: string; isNamed: boolean }
);

export interface TreeSitterFile {
  /** The first is the start. */
  rules: Map<string, { name: Located; body: Node }>;
  extras: Node[];
  externals: Node[];
  word?: Located;
  inline: Set<string>;
  supertypes: Set<string>;
  /** Each list is of names of levels and of rules, the tightest first. */
  precedences: Node[][];
  /** The sets of reserved words. The first holds wherever no other is named. */
  reserved: Map<string, Node[]>;
  /** Whether it declares conflicts, and so may follow several parses. */
  forks: boolean;
  /** The places of `prec.dynamic`. */
  dynamic: Span[];
}

export function readFile(source: string): TreeSitterFile {
  const json = readJson(source);
  const dynamic: Span[] = [];
  const listOf = (key: string) => json.optional(key)?.items ?? [];
  const nodesOf = (items: readonly Json[]) => items.map((item) => nodeOf(item, dynamic));
  const rules = [...json.required('rules').members.values()];
  const reserved = [...(json.optional('reserved')?.members.values() ?? [])];
  const word = json.optional('word');
  return {
    rules: new Map(rules.map(({ key, value }) => [key.text, { name: key, body: nodeOf(value, dynamic) }])),
    extras: nodesOf(listOf('extras')),
    externals: nodesOf(listOf('externals')),
    word: word && { text: word.text, span: word.span },
    inline: new Set(listOf('inline').map(({ text }) => text)),
    supertypes: new Set(listOf('supertypes').map(({ text }) => text)),
    precedences: listOf('precedences').map(({ items }) => nodesOf(items)),
    reserved: new Map(reserved.map(({ key, value }) => [key.text, nodesOf(value.items)])),
    forks: listOf('conflicts').length > 0,
    dynamic,
  };
}

function nodeOf(json: Json, dynamic: Span[]): Node {
  const { span } = json;
  const type = json.required('type');
  const textOf = (key: string) => json.required(key).text;
  const content = () => nodeOf(json.required('content'), dynamic);
  const members = () => json.required('members').items.map((item) => nodeOf(item, dynamic));
  const ranked = (associativity?: Rank['associativity']): Node => {
    const { value } = json.required('value');
    const level = typeof value === 'number' ? value : textOf('value');
    return { type: 'prec', content: content(), rank: { level, associativity }, span };
  };
  switch (type.text) {
    case 'BLANK':
      return { type: 'seq', members: [], span };
    case 'STRING':
      return { type: 'string', text: textOf('value'), span: json.required('value').span };
    case 'SYMBOL':
      return { type: 'symbol', text: textOf('name'), span: json.required('name').span };
    case 'PATTERN': {
      const flags = json.optional('flags')?.text ?? '';
      return { type: 'pattern', text: textOf('value'), flags, span: json.required('value').span };
    }
    case 'SEQ':
      return { type: 'seq', members: members(), span };
    case 'CHOICE':
      return { type: 'choice', members: members(), span };
    case 'REPEAT':
    case 'REPEAT1':
      return { type: 'repeat', content: content(), min: Number(type.text === 'REPEAT1'), span };
    case 'TOKEN':
    case 'IMMEDIATE_TOKEN':
      return { type: 'token', content: content(), isImmediate: type.text !== 'TOKEN', span };
    case 'PREC':
      return ranked();
    case 'PREC_LEFT':
      return ranked('left');
    case 'PREC_RIGHT':
      return ranked('right');
    case 'PREC_DYNAMIC':
      dynamic.push(type.span);
      return content();
    case 'FIELD':
      return { type: 'field', content: content(), name: textOf('name'), span };
    case 'RESERVED':
      return { type: 'reserved', content: content(), name: textOf('context_name'), span };
    case 'ALIAS': {
      const isNamed = json.optional('named')?.value === true;
      return { type: 'alias', content: content(), name: textOf('value'), isNamed, span };
    }
    default:
      return fail(type.span, `tree-sitter has no rule of the type ${type.text}`, JSON_HINT);
  }
}

export function childrenOf(node: Node): Node[] {
  if ('members' in node) return node.members;
  return 'content' in node ? [node.content] : [];
}

export function isToken({ type }: Node): boolean {
  return type === 'string' || type === 'pattern' || type === 'token';
}

export function isBlank(node: Node): boolean {
  return node.type === 'seq' && node.members.length === 0;
}

/** A precedence inside a token is the lexer's, and does not count for the rule around it. */
export function hasRank(node: Node): boolean {
  return node.type === 'prec' || (!isToken(node) && childrenOf(node).some(hasRank));
}
