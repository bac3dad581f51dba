// ANTLR's lexer rules, and the terminals that they give.
import { getOrAdd } from '../../base/collections.ts';
import type { LexerRule, LexerSyntax } from '../../grammar/lexer-rules.ts';
import type { Located } from '../../base/text.ts';
import { complement } from '../../regular/characters.ts';
import type { Builder } from '../importing/builder.ts';
import {
  bare,
  leavesOf,
  mapLeaves,
  nothing,
  repeated,
  type Expression,
  type Leaf,
  type Reference,
} from '../../grammar/expression.ts';
import { checkParts, onlyTextOf } from '../../grammar/token-bodies.ts';
import { predicateOf } from '../importing/stand-ins.ts';
import { effectsOf, type Effects } from './actions.ts';
import { bodyOf, FIRST_MODE, type AntlrRule } from './reader.ts';

export interface Vocabulary {
  /** By the name of a token, if it can reach the parser. */
  named: Map<string, Reference>;
  /** By the text that a parser rule quotes. */
  quoted: Map<string, Reference | undefined>;
}

type Typed = LexerRule & { type: string };

/** The text of a rule that is one literal, which a parser rule may write in its place. */
function aliasOf({ alternatives: [only, ...others], isFragment }: AntlrRule): string | undefined {
  const [first, ...rest] = 'items' in only.body ? only.body.items : [];
  const isAlone = !isFragment && others.length === 0 && rest.every(({ kind }) => kind === 'predicate');
  return isAlone && first?.kind === 'literal' ? first.text : undefined;
}

export class AntlrLexer {
  private readonly lexer: LexerSyntax;
  private readonly rules: Typed[] = [];
  private readonly aliases = new Map<string, string>();
  private readonly modes: string[];

  /** `literals` are those of the parser's rules. Each that no lexer rule defines becomes one, before all the others. */
  constructor(
    private readonly builder: Builder,
    written: readonly AntlrRule[],
    literals: readonly Located[],
  ) {
    this.lexer = builder.syntax.lexer = {
      tool: 'antlr',
      rules: this.rules,
      parts: builder.parts,
      tokens: [],
      firstMode: FIRST_MODE,
    };
    this.modes = [...new Set([FIRST_MODE, ...written.map(({ mode }) => mode)])];
    for (const rule of written.toReversed()) this.aliases.set(aliasOf(rule) ?? '', rule.name.text);
    for (const literal of literals)
      if (!this.aliases.has(literal.text)) this.rules.push(this.ruleFor(literal, `'${literal.text}'`));
    for (const rule of written) builder.parts.set(rule.name.text, this.lowered(bodyOf(rule), rule));
    checkParts(builder.parts);
    for (const rule of written) if (!rule.isFragment) this.addRule(rule);
  }

  gives(type: string): boolean {
    return this.rules.some((rule) => rule.type === type);
  }

  /** For a grammar with no lexer of its own: each token is its name, and blanks part them. */
  spellByNames(names: readonly Located[]): void {
    for (const name of names) this.rules.unshift(this.ruleFor(name, name.text));
    const { span } = names[0];
    const blanks = repeated(
      {
        kind: 'set',
        ranges: [
          [9, 13],
          [32, 32],
        ],
        span,
      },
      1,
      Infinity,
      span,
    );
    this.rules.push({
      name: { text: 'blanks', span },
      type: '',
      body: blanks,
      modes: [FIRST_MODE],
      fate: 'skip',
      gives: [],
      changes: [],
    });
  }

  /** A token that is one literal, and the only one of that text, is named by the text. `layout` are made elsewhere. */
  vocabulary(ruleless: readonly Located[], layout: readonly Located[]): Vocabulary {
    const { rules, lexer } = this;
    const named: Vocabulary['named'] = new Map();
    const byType = new Map<string, Typed[]>();
    for (const rule of rules) if (rule.fate === 'token') getOrAdd(byType, rule.type, () => []).push(rule);
    const pieced = new Set(
      rules.flatMap(({ fate, modes, changes }) =>
        fate !== 'more'
          ? []
          : changes.length > 0
            ? changes.flatMap((each) => ('mode' in each ? each.mode : []))
            : modes,
      ),
    );
    const textOf = (own: readonly Typed[]) => {
      const texts = new Set(
        own.map(({ body, modes }) => (pieced.has(modes[0]) ? undefined : onlyTextOf(body, lexer.parts))),
      );
      return texts.size === 1 ? [...texts][0] : undefined;
    };
    const texts = new Map(Array.from(byType, ([type, own]) => [type, textOf(own)]));
    const uses = new Map<string | undefined, number>();
    for (const text of texts.values()) uses.set(text, (uses.get(text) ?? 0) + 1);
    for (const name of layout) named.set(name.text, { kind: 'name', ...name });
    for (const [type, own] of byType) {
      const text = texts.get(type);
      const { span } = (own.find(({ name }) => name.text === type) ?? own[0]).name;
      const isLiteral =
        text !== undefined &&
        (uses.get(text) === 1 || this.aliases.get(text) === type) &&
        bare(own[0].body).kind === 'literal';
      const isMade = named.get(type) !== undefined;
      if (!isMade) named.set(type, isLiteral ? { kind: 'literal', text, span } : { kind: 'name', text: type, span });
      if (!isMade && !isLiteral) lexer.tokens.push({ name: { text: type, span }, text });
      for (const rule of own) rule.gives.push(named.get(type) as Reference);
    }
    for (const name of ruleless) {
      if (named.get(name.text)) continue;
      named.set(name.text, { kind: 'name', ...name });
      lexer.tokens.push({ name });
    }
    return { named, quoted: new Map(Array.from(this.aliases, ([text, type]) => [text, named.get(type)])) };
  }

  /** The rule's code made the indentation tokens, which layout now does. */
  trust(type: string): void {
    for (const rule of this.rules) if (rule.type === type) rule.doubt = undefined;
  }

  private ruleFor({ text, span }: Located, type: string): Typed {
    const body: Expression = { kind: 'literal', text, ignoresCase: this.builder.syntax.ignoreCase, span };
    this.aliases.set(text, type);
    return { name: { text: type, span }, type, body, modes: [FIRST_MODE], fate: 'token', gives: [], changes: [] };
  }

  /** Applies the rule's way with case, and the settings of its predicates. */
  private lowered(body: Expression, rule: AntlrRule): Expression {
    const { ignoresCase = this.builder.syntax.ignoreCase } = rule;
    return mapLeaves(body, (leaf: Leaf): Expression => {
      if (leaf.kind === 'except') return { ...leaf, excluded: this.lowered(leaf.excluded, rule) };
      if (leaf.kind === 'set') return { ...leaf, ranges: (ignoresCase && leaf.caseless) || leaf.ranges };
      if (leaf.kind !== 'predicate') return leaf.kind === 'literal' ? { ...leaf, ignoresCase } : leaf;
      const truth = this.builder.standIns.truthOf(leaf.text);
      if (truth !== undefined) return truth ? nothing(leaf.span) : { kind: 'set', ranges: [], span: leaf.span };
      const { name } = predicateOf(leaf.text);
      this.builder.warn(
        leaf.span,
        `The predicate of ${rule.name.text} is not run, so that is read wherever the parser can take it`,
        `To decide it, set ${name} to true or false.`,
      );
      return { ...leaf, text: name };
    });
  }

  /** What no other rule wants, and is set apart on a channel of its own, is an error for the program to report. */
  private fateOn(channel: Effects['channel'], body: Expression, changes: Effects['changes']): LexerRule['fate'] {
    if (channel === 'default') return 'token';
    const ranges = this.builder.rangesOf(body);
    const isCatchAll = ranges !== undefined && complement(ranges).length === 0;
    return channel === 'own' && isCatchAll && changes.length === 0 ? 'error' : 'skip';
  }

  /** Each alternative has its own commands. Where they agree, the rule stays whole. */
  private addRule({ name, alternatives, mode }: AntlrRule): void {
    const { builder } = this;
    const whole = builder.parts.get(name.text) as Expression & { kind: 'choice' };
    const effects = alternatives.map((alternative) => effectsOf(name.text, alternative, this.modes));
    const isUniform = new Set(effects.map((each) => JSON.stringify(each))).size === 1;
    (isUniform ? [whole] : whole.items).forEach((body, at) => {
      const { fate, channel, hasCode, ...rest } = effects[at];
      const rule: Typed = {
        ...rest,
        name,
        body,
        modes: [mode],
        fate: fate === 'token' ? this.fateOn(channel, body, rest.changes) : fate,
        gives: [],
      };
      this.rules.push(rule);
      if (!hasCode) return;
      const comment =
        rule.fate === 'skip'
          ? builder.standIns.commentAfter(name.text, onlyTextOf(body, builder.parts), name.span)
          : undefined;
      if (comment) rule.body = { kind: 'sequence', items: [body, comment.rest], span: body.span };
      rule.doubt = comment ? `its action is taken to skip to ${comment.until}` : 'its action is not run';
      const consequence = comment
        ? `it is taken to skip to ${comment.until}`
        : `${name.text} is read by its pattern alone`;
      const { span } = alternatives[at].actions.at(0) ?? name;
      builder.warn(
        span,
        `The action of ${name.text} is not run, so ${consequence}`,
        'If that code reads on, or changes the token or the mode, verdicts may be wrong.',
      );
    });
  }
}

export function literalsIn(rules: readonly AntlrRule[]): Located[] {
  const within = (body: Expression): Located[] =>
    leavesOf(body).flatMap((leaf) =>
      leaf.kind === 'except' ? within(leaf.excluded) : leaf.kind === 'literal' ? leaf : [],
    );
  return rules.flatMap((rule) => within(bodyOf(rule)));
}
