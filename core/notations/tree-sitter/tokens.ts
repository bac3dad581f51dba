// The tokens that tree-sitter takes out of a grammar's rules, and its extras, as the rules of a lexer.
import { getOrAdd } from '../../base/collections.ts';
import type { Located, Span } from '../../base/text.ts';
import { choiceOf, repeated, sequenceOf, type Expression, type Reference } from '../../grammar/expression.ts';
import { fail } from '../../grammar/failure.ts';
import type { LexerRule, LexerSyntax } from '../../grammar/lexer-rules.ts';
import { mayBeEmpty, onlyTextOf } from '../../grammar/token-bodies.ts';
import { readRustPattern } from './pattern.ts';
import { childrenOf, hasRank, isBlank, isToken, type Node, type TreeSitterFile } from './reader.ts';

const MODE = '';

interface Token {
  node: Node;
  reference: Reference;
  body: Expression;
  /** The rule that it is first met in, and how often it is met. */
  owner: Located;
  uses: number;
  /** Whether a rule of the parser has it, and not only an extra. */
  isParsed: boolean;
}

/** Two that are written alike are one token. `token()` adds nothing to a string. */
function keyOf(node: Node): string {
  return JSON.stringify(plainString(node) ?? node, (key, value: unknown) => (key === 'span' ? undefined : value));
}

function plainString(node: Node): (Node & { text: string }) | undefined {
  if (node.type === 'token' && !node.isImmediate) return plainString(node.content);
  return node.type === 'string' ? node : undefined;
}

function bodyOf(node: Node): Expression {
  const { span } = node;
  switch (node.type) {
    case 'string':
      return { kind: 'literal', text: node.text, span };
    case 'pattern':
      return readRustPattern(node.text, node.flags, span);
    case 'symbol':
      return fail(span, `${node.text} is a rule, and stands inside a token`, 'Write its strings and patterns here.');
    case 'seq':
      return sequenceOf(node.members.map(bodyOf), span);
    case 'choice': {
      const present = choiceOf(node.members.filter((member) => !isBlank(member)).map(bodyOf), span);
      return node.members.some(isBlank) ? repeated(present, 0, 1, span) : present;
    }
    case 'repeat':
      return repeated(bodyOf(node.content), node.min, Infinity, span);
    default:
      return bodyOf(node.content);
  }
}

/** A token's alternatives, where they differ in precedence. */
function rankedPartsOf(node: Node, priority = 0): { part: Node; priority: number }[] {
  if (node.type === 'prec') return rankedPartsOf(node.content, Number(node.rank.level) || 0);
  const isOpened = node.type === 'token' || (node.type === 'choice' && hasRank(node));
  return isOpened ? childrenOf(node).flatMap((each) => rankedPartsOf(each, priority)) : [{ part: node, priority }];
}

const isImmediate = (node: Node) => node.type === 'token' && node.isImmediate;

/** On a tie a string beats a pattern, and then an immediate token beats another. */
function specificityOf(node: Node): number {
  if (node.type === 'token' || node.type === 'prec') return Number(isImmediate(node)) + specificityOf(node.content);
  return node.type === 'string' ? 2 : 0;
}

export class Tokens {
  private readonly byKey = new Map<string, Token>();
  /** The rules that are one token, which nothing else has. */
  private readonly byRule = new Map<string, Token>();
  /** The rules that an extra is made of. */
  private readonly parts = new Map<string, Expression>();

  constructor(private readonly file: TreeSitterFile) {
    const rules = [...file.rules.values()];
    for (const { name, body } of rules) this.gather(body, name);
    for (const { name, body } of rules.slice(1)) {
      const token = isToken(body) ? this.of(body) : undefined;
      if (token?.uses !== 1 || (name.text.startsWith('_') && plainString(body))) continue;
      token.reference = { kind: 'name', ...name };
      this.byRule.set(name.text, token);
    }
    const counts = new Map<Located, number>();
    for (const { reference, owner } of this.byKey.values()) {
      if (reference.kind === 'literal' || reference.text !== '') continue;
      do {
        counts.set(owner, (counts.get(owner) ?? 0) + 1);
        reference.text = `${owner.text}_token${counts.get(owner)}`;
      } while (file.rules.has(reference.text));
    }
  }

  isTokenRule(name: string): boolean {
    return this.byRule.has(name);
  }

  has(node: Node): boolean {
    return this.find(node) !== undefined;
  }

  /** What stands for a token in a rule. The scanner takes no empty match, so a token that may be empty is optional. */
  termOf(node: Node): Expression {
    const { span } = node;
    const token = this.find(node) as Token;
    if (token.reference.text === '') return sequenceOf([], span);
    token.isParsed = true;
    const term = { ...token.reference, span };
    return mayBeEmpty(token.body, this.parts) ? repeated(term, 0, 1, span) : term;
  }

  /** To be asked for when every rule has its terms. */
  lexer(): LexerSyntax {
    const { extras, reserved, word } = this.file;
    const skipped = new Set(extras.flatMap((extra) => this.find(extra) ?? []));
    const [reservedWords = []] = reserved.values();
    const refused = new Set(reservedWords.map((each) => this.find(each)));
    const wordToken = word && this.wordOf(word);
    const ranked = [...this.byKey.values()].flatMap((token) => {
      const { node, reference, isParsed } = token;
      const role = token === wordToken ? 'word' : refused.has(token) ? 'reserved' : undefined;
      const rules = this.rulesOf(node, reference);
      return [
        ...(isParsed ? rules.map((rule): LexerRule => ({ ...rule, fate: 'token', gives: [reference], role })) : []),
        ...(skipped.has(token) ? rules : []),
      ].map((rule) => ({ rule, specificity: specificityOf(node) }));
    });
    ranked.sort((a, b) => (b.rule.priority ?? 0) - (a.rule.priority ?? 0) || b.specificity - a.specificity);
    const named = [...this.byKey.values()].filter(({ isParsed, reference }) => isParsed && reference.kind === 'name');
    return {
      tool: 'tree-sitter',
      rules: [...ranked.map(({ rule }) => rule), ...extras.flatMap((extra) => this.otherExtra(extra))],
      parts: this.parts,
      tokens: named.map(({ reference: { text, span }, body }) => ({
        name: { text, span },
        text: onlyTextOf(body, this.parts),
      })),
      firstMode: MODE,
      forks: this.file.forks,
    };
  }

  private gather(node: Node, owner: Located): void {
    if (!isToken(node)) return childrenOf(node).forEach((child) => this.gather(child, owner));
    const token = getOrAdd(this.byKey, keyOf(node), (): Token => {
      const { span } = node;
      const text = plainString(node)?.text;
      const reference: Reference = { kind: text === undefined ? 'name' : 'literal', text: text ?? '', span };
      return { node, reference, body: bodyOf(node), owner, uses: 0, isParsed: false };
    });
    token.uses++;
  }

  private of(node: Node): Token | undefined {
    return this.byKey.get(keyOf(node));
  }

  private find(node: Node): Token | undefined {
    return node.type === 'symbol' ? this.byRule.get(node.text) : this.of(node);
  }

  private wordOf({ text, span }: Located): Token {
    const body = this.file.rules.get(text)?.body;
    return (body && this.of(body)) ?? fail(span, `The word ${text} is not a token`, 'Name a rule that is one pattern.');
  }

  /** They skip what they match. */
  private rulesOf(node: Node, { text, span }: Located): LexerRule[] {
    const name = { text, span };
    const spacing = isImmediate(node) ? 'immediate' : undefined;
    return rankedPartsOf(node).map(({ part, priority }) => ({ ...skipOf(name, bodyOf(part)), priority, spacing }));
  }

  /** An extra that is no token of any rule: a separator, or a rule that is read here as if it were one token. */
  private otherExtra(extra: Node): LexerRule[] {
    if (this.find(extra)) return [];
    if (extra.type !== 'symbol')
      return [{ ...skipOf({ text: 'extras', span: extra.span }, bodyOf(extra)), spacing: 'separator' }];
    const rule = this.file.rules.get(extra.text);
    if (!rule) return [];
    const { name, body } = rule;
    return [{ ...skipOf(name, this.joined(body, true)), priority: this.openingPriorityOf(body, new Set()) }];
  }

  /** A loop that is not last stops as soon as it can, as it would for the token that follows it. */
  private joined(node: Node, isLast: boolean, isFirst = true): Expression {
    const { span } = node;
    if (isToken(node)) return this.afterSeparators(node, isFirst);
    if (node.type === 'symbol') return this.partNamed(node.text, span);
    const inner = childrenOf(node);
    if (node.type === 'seq') {
      const items = inner.map((each, at) => this.joined(each, isLast && at === inner.length - 1, isFirst && at === 0));
      return sequenceOf(items, span);
    }
    const items = inner.map((each) => this.joined(each, isLast, isFirst && node.type !== 'repeat'));
    if (node.type !== 'repeat') return choiceOf(items, span);
    return { ...repeated(items[0], node.min, Infinity, span), isLazy: !isLast };
  }

  private afterSeparators(node: Node, isFirst: boolean): Expression {
    const { span } = node;
    const body = bodyOf(node);
    if (isFirst || isImmediate(node) || mayBeEmpty(body, this.parts)) return body;
    const separators = this.file.extras.filter((extra) => extra.type !== 'symbol').map(bodyOf);
    return sequenceOf([repeated(choiceOf(separators, span), 0, Infinity, span), body], span);
  }

  /** An external token matches nothing. */
  private partNamed(name: string, span: Span): Expression {
    const body = this.file.rules.get(name)?.body;
    if (!body) return { kind: 'set', ranges: [], span };
    if (!this.parts.has(name)) {
      // It is entered first, since it may use itself.
      this.parts.set(name, sequenceOf([], span));
      this.parts.set(name, this.joined(body, true));
    }
    return { kind: 'name', text: name, span };
  }

  private openingPriorityOf(node: Node, seen: Set<Node>): number {
    if (isToken(node)) return rankedPartsOf(node)[0]?.priority ?? 0;
    if (seen.has(node)) return 0;
    seen.add(node);
    const first = node.type === 'symbol' ? this.file.rules.get(node.text)?.body : childrenOf(node).at(0);
    return first ? this.openingPriorityOf(first, seen) : 0;
  }
}

function skipOf(name: Located, body: Expression): LexerRule {
  return { name, body, modes: [MODE], fate: 'skip', gives: [], changes: [] };
}
