// tree-sitter, by the grammar.json that it generates from a grammar.js.
import { getOrAdd, reachable } from '../../base/collections.ts';
import type { Located } from '../../base/text.ts';
import { choiceOf, namesIn, repeated, sequenceOf, type Expression } from '../../grammar/expression.ts';
import { problems } from '../../grammar/problems.ts';
import { simplified } from '../../grammar/simplify.ts';
import type { GrammarSyntax, Includes, RuleSyntax, Settings } from '../../grammar/syntax.ts';
import { mayBeEmpty } from '../../grammar/token-bodies.ts';
import { Builder } from '../importing/builder.ts';
import { bansOf, type Production } from './precedence.ts';
import { childrenOf, isBlank, isToken, readFile, type Node, type TreeSitterFile } from './reader.ts';
import { Tokens } from './tokens.ts';
import { waysOf, type Step } from './ways.ts';

/** What the wrappers around a node say of the symbols in it. */
interface Context {
  alias?: Node & { type: 'alias' };
  /** The name of a set of reserved words. */
  reserved?: string;
}

export function readTreeSitter(source: string, _: Includes, settings: Settings): GrammarSyntax {
  return new Importer(readFile(source), new Builder('tree-sitter', settings)).read();
}

const symbolsIn = (node: Node): string[] =>
  node.type === 'symbol' ? [node.text] : childrenOf(node).flatMap(symbolsIn);

/** A rule that only its aliases stand for has no node of its own. */
function withoutUnused(rules: readonly RuleSyntax[]): RuleSyntax[] {
  const byName = new Map(rules.map((rule) => [rule.name.text, rule]));
  const used = reachable(rules.slice(0, 1), ({ alternatives }) =>
    alternatives.flatMap(namesIn).flatMap(({ text }) => byName.get(text) ?? []),
  );
  return rules.filter((rule) => used.has(rule));
}

class Importer {
  private readonly tokens: Tokens;
  /** By the name of the rule that is made for each. */
  private readonly aliases = new Map<string, { shownAs: Located; target: Expression & { text: string } }>();
  /** The external tokens that rules use, and that no rule defines. */
  private readonly scanned = new Map<string, Located>();

  constructor(
    private readonly file: TreeSitterFile,
    private readonly builder: Builder,
  ) {
    this.tokens = new Tokens(file);
  }

  read(): GrammarSyntax {
    const { file, tokens } = this;
    const { syntax } = this.builder;
    const [start] = file.rules.keys();
    // What only an extra uses is the lexer's.
    const used = reachable([start], (name) => (file.rules.has(name) ? symbolsIn(this.bodyOf(name)) : []));
    const productions: Production[] = [];
    for (const { name, body } of file.rules.values()) {
      if (!used.has(name.text) || tokens.isTokenRule(name.text)) continue;
      const own = waysOf(body, file).map(({ steps, span }) => ({
        rule: name.text,
        steps,
        alternative: sequenceOf(
          steps.map((step) => this.itemOf(step)),
          span,
        ),
      }));
      productions.push(...own);
      const isHidden = name.text.startsWith('_') || file.supertypes.has(name.text) || file.inline.has(name.text);
      const alternatives = own.map(({ alternative }) => alternative);
      syntax.rules.push({ name, isHidden: isHidden && name.text !== start, alternatives });
    }
    syntax.rules = withoutUnused([...syntax.rules, ...this.aliasRules()]);
    syntax.bans = bansOf(productions, file.precedences);
    syntax.lexer = tokens.lexer();
    syntax.lexer.tokens.push(...Array.from(this.scanned.values(), (name) => ({ name })));
    syntax.skipWhitespace = false;
    syntax.isContextual = true;
    this.reportLosses();
    return syntax;
  }

  private bodyOf(rule: string): Node {
    return (this.file.rules.get(rule) as { body: Node }).body;
  }

  /** Always one term, so that an alternative's items stay in step with what precedence knows of them. */
  private itemOf({ node, wrappers }: Step): Expression {
    const wrapped = wrappers.reduceRight((content: Node, wrapper) => ({ ...wrapper, content }), node);
    const [{ items }] = simplified(sequenceOf([this.termOf(wrapped, {})], node.span), (leaf) => [leaf]);
    return items.length === 1 ? items[0] : choiceOf([sequenceOf(items, node.span)], node.span);
  }

  private termOf(node: Node, context: Context): Expression {
    const { span } = node;
    switch (node.type) {
      case 'seq':
        return sequenceOf(this.termsOf(node.members, context), span);
      case 'choice': {
        const present = node.members.filter((member) => !isBlank(member));
        const choice = choiceOf(this.termsOf(present, context), span);
        const isOptional = present.length < node.members.length && !mayBeEmpty(choice);
        return isOptional ? repeated(choice, 0, 1, span) : choice;
      }
      case 'repeat':
        return repeated(this.termOf(node.content, context), node.min, Infinity, span);
      case 'field':
        return { ...sequenceOf([this.termOf(node.content, context)], span), field: node.name };
      case 'alias':
        return this.termOf(node.content, { ...context, alias: node });
      case 'reserved':
        return this.termOf(node.content, { ...context, reserved: node.name });
      case 'prec':
        return this.termOf(node.content, context);
      default:
        return this.symbolOf(node, context);
    }
  }

  private termsOf(nodes: readonly Node[], context: Context): Expression[] {
    return nodes.map((node) => this.termOf(node, context));
  }

  private symbolOf(node: Node, { alias, reserved }: Context): Expression {
    const { file, tokens } = this;
    const { span } = node;
    if (node.type !== 'symbol') return this.aliased(tokens.termOf(node), alias);
    if (!tokens.isTokenRule(node.text)) return this.aliased(this.nameOf(node), alias);
    const token = this.aliased(tokens.termOf(node), alias);
    if (node.text !== file.word?.text || reserved === undefined) return token;
    const [usual = []] = file.reserved.values();
    const kept = new Set(file.reserved.get(reserved)?.map((word) => 'text' in word && word.text));
    const freed = usual.filter((word) => word.type === 'string' && !kept.has(word.text) && tokens.has(word));
    return choiceOf([token, ...freed.map((word) => this.aliased(tokens.termOf({ ...word, span }), alias))], span);
  }

  private nameOf({ text, span }: Located): Expression {
    const { file, builder } = this;
    const external = file.externals.find((each) => each.type === 'symbol' && each.text === text);
    if (file.rules.has(text) || !external) return { kind: 'name', text, span };
    const about = `What the external token ${text} matches: no text, or the empty text wherever the parser can take it`;
    if (builder.standIns.choose(text, ['never', 'empty'], about) === 'empty') return { kind: 'predicate', text, span };
    this.scanned.set(text, { text, span: external.span });
    return { kind: 'name', text, span };
  }

  /** An alias to a string names nothing in tree-sitter's own trees, and is passed over. */
  private aliased(term: Expression, alias: Context['alias']): Expression {
    if (term.kind === 'repeat') return { ...term, item: this.aliased(term.item, alias) };
    if (!alias?.isNamed || (term.kind !== 'name' && term.kind !== 'literal')) return term;
    if (term.kind === 'name' && term.text === alias.name) return term;
    const text = `${term.kind === 'name' ? term.text : JSON.stringify(term.text)} as ${alias.name}`;
    getOrAdd(this.aliases, text, () => ({ shownAs: { text: alias.name, span: alias.span }, target: term }));
    return { kind: 'name', text, span: term.span };
  }

  /** An alias of a rule has that rule's alternatives. One of a token has the token. */
  private aliasRules(): RuleSyntax[] {
    const rules = new Map(this.builder.syntax.rules.map((rule) => [rule.name.text, rule]));
    return Array.from(this.aliases, ([text, { shownAs, target }]) => {
      const rule = target.kind === 'name' ? rules.get(target.text) : undefined;
      const alternatives = rule?.alternatives ?? [sequenceOf([target], shownAs.span)];
      return { name: { text, span: shownAs.span }, shownAs: shownAs.text, alternatives };
    });
  }

  private reportLosses(): void {
    const { file, builder } = this;
    const { syntax } = builder;
    for (const { text, span } of this.scanned.values())
      builder.warn(
        span,
        `${text} comes from the external scanner, which is not run, so no text is read as it`,
        `If it takes no characters, set ${text} to empty.`,
      );
    for (const node of file.externals.filter((each) => isToken(each) || file.rules.has(symbolsIn(each)[0])))
      builder.warn(node.span, 'The external scanner is not run, so this is read by its rule', 'Verdicts may be wrong.');
    if (file.externals.length > 0) syntax.caveats.push({ text: 'The external scanner is not run, and may read this' });
    if (file.dynamic.length > 0)
      syntax.problems.push(
        problems.leftOut(file.dynamic[0], 'Dynamic precedence does not carry over', 'Every parse is kept.'),
      );
  }
}
