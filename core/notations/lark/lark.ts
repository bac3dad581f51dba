// Lark. A file does not say which of Lark's lexers it is for, so that is a setting.
import { reachable } from '../../base/collections.ts';
import type { Problem } from '../../base/errors.ts';
import type { LexerRule, LexerSyntax } from '../../grammar/lexer-rules.ts';
import type { GrammarSyntax, Includes, Settings } from '../../grammar/syntax.ts';
import type { Located } from '../../base/text.ts';
import { Builder } from '../importing/builder.ts';
import {
  bare,
  namesIn,
  type Definition,
  type Expression,
  type Leaf,
  type Reference,
} from '../../grammar/expression.ts';
import { gathered } from './imports.ts';
import { emptyTerminal, noStart, objectionsTo } from './objections.ts';
import { isTerminal, LarkReader, type LarkDefinition } from './reader.ts';
import { instantiated } from './templates.ts';
import { Terminals, type Terminal } from './terminals.ts';

const MODE = '';

type Named = Terminal & { name: string; place: Located; body: Expression; priority: number; reference?: Reference };

export function readLark(source: string, includes: Includes, settings: Settings): GrammarSyntax {
  const builder = new Builder('lark', settings);
  const file = new LarkReader(source).read();
  const { definitions, declared } = gathered(builder, file, includes);
  const rules = rulesOf(definitions);
  const layout = layoutOf(builder, definitions, declared);
  for (const name of declared.filter((each) => each !== layout?.indent && each !== layout?.dedent)) {
    builder.warn(name.span, `${name.text} comes from code, so it is spelt by its name`, 'Give it a definition.');
    builder.syntax.caveats.push({ text: `${name.text} comes from code that is not run` });
    definitions.set(name.text, { name, body: { kind: 'literal', ...name }, priority: 0, parameters: [] });
  }
  const vocabulary = new Vocabulary(definitions, layout?.newline);
  const start = definitions.get('start');
  if (start) builder.syntax.start.push(start.name);
  else builder.startAtWidest(rules);
  if (!start && rules.length > 0) builder.syntax.objections.push(noStart(rules[0].name));
  for (const rule of rules) builder.addRule(rule, (leaf) => [vocabulary.referenceTo(leaf)]);
  for (const { name, priority } of definitions.values())
    if (priority !== 0 && !isTerminal(name.text))
      builder.warn(name.span, `The priority of ${name.text} does not carry over`, 'Every parse is kept.');

  const lexer = vocabulary.lexer(file.ignored);
  builder.syntax.objections.push(...objectionsTo(file), ...vocabulary.objections);
  // Only the lexers of the LALR parser heed priorities in what they accept, or work with an Indenter.
  const usual = layout || lexer.rules.some(({ priority }) => priority !== 0) ? ['contextual'] : [];
  const options = [...new Set([...usual, ...(layout ? [] : ['dynamic']), 'contextual', 'basic'])];
  const kind = builder.standIns.choose(
    'lexer',
    options,
    "Lark's lexer: dynamic is that of its Earley parser, and contextual that of LALR",
  );
  lexer.isDynamic = kind === 'dynamic';
  lexer.isGuessed = !builder.standIns.isChosen('lexer') && !layout;
  return Object.assign(builder.syntax, { lexer, layout, skipWhitespace: false, isContextual: kind !== 'basic' });
}

/** The file's own rules, and those of other files that they lead to. */
function rulesOf(definitions: ReadonlyMap<string, LarkDefinition>): Definition[] {
  const written = [...definitions.values()].filter(
    ({ name, parameters }) => !isTerminal(name.text) && parameters.length === 0,
  );
  const all = instantiated(
    written.toSorted((a, b) => Number(a.isImported ?? 0) - Number(b.isImported ?? 0)),
    definitions,
  );
  const byName = new Map(all.map((rule) => [rule.name.text, rule]));
  const own = all.filter(({ name }) => definitions.has(name.text) && !definitions.get(name.text)?.isImported);
  const used = reachable(own, ({ body }) => namesIn(body).flatMap(({ text }) => byName.get(text) ?? []));
  return all.filter((rule) => used.has(rule));
}

/** Lark's Indenter is Python code, so it is known by the usual names of its terminals. */
function layoutOf(
  builder: Builder,
  definitions: ReadonlyMap<string, Definition>,
  declared: readonly Located[],
): GrammarSyntax['layout'] {
  const [indent, dedent] = [/^_?INDENT$/, /^_?DEDENT$/].map((pattern) =>
    declared.find(({ text }) => pattern.test(text)),
  );
  const newline = ['_NEWLINE', '_NL', 'NEWLINE', 'NL', '_EOL'].map((name) => definitions.get(name)?.name).find(Boolean);
  if (!indent || !dedent || !newline) return undefined;
  const isOn =
    builder.standIns.choose(
      'indentation',
      ['on', 'off'],
      `Whether ${indent.text} and ${dedent.text} are made as by Lark's Indenter`,
    ) === 'on';
  return isOn ? { newline, indent, dedent, openers: [], blockWords: [], needsBreaks: true } : undefined;
}

/** A string and a regular expression are two terminals, even if they match alike. */
const keyOf = ({ source, keyword }: Terminal) => `${keyword ? 'string' : 'pattern'} ${source}`;

/** The terminals that the rules use. A pattern in a rule is the named terminal that has the same one, if any has. */
class Vocabulary {
  readonly objections: Problem[] = [];
  private readonly terminals: Terminals;
  private readonly named = new Map<string, Named>();
  private readonly byPattern = new Map<string, Named>();
  private readonly tokens: LexerSyntax['tokens'] = [];

  constructor(definitions: ReadonlyMap<string, LarkDefinition>, newline: Located | undefined) {
    const own = [...definitions.values()].filter(({ name }) => isTerminal(name.text));
    this.terminals = new Terminals(new Map(own.map((each) => [each.name.text, each])));
    for (const { name, body, priority } of own) {
      const terminal = { ...this.terminals.of(body), name: name.text, place: name, body, priority };
      this.named.set(name.text, terminal);
      this.byPattern.set(keyOf(terminal), terminal);
    }
    if (newline) (this.named.get(newline.text) as Named).reference = { kind: 'name', ...newline };
  }

  referenceTo(leaf: Leaf): Reference {
    if (leaf.kind === 'name' && !this.named.has(leaf.text)) return { kind: 'name', text: leaf.text, span: leaf.span };
    const terminal = this.find(leaf);
    const { keyword, place } = terminal;
    if (!terminal.reference) {
      const isLiteral = keyword && !(keyword.ignoresCase && /\p{L}/u.test(keyword.text));
      terminal.reference = isLiteral ? { kind: 'literal', ...place, text: keyword.text } : { kind: 'name', ...place };
      if (!isLiteral) this.tokens.push({ name: place, text: keyword?.text });
    }
    return { ...terminal.reference, span: leaf.span };
  }

  lexer(ignored: readonly Expression[]): LexerSyntax {
    const skips = new Set(ignored.map((body) => this.find(body)));
    const used = [...this.named.values()].filter((each) => each.reference || skips.has(each));
    used.sort((a, b) => b.priority - a.priority || this.terminals.compare(a, b));
    const empty = used.filter((each) => each.keyword?.text !== '' && this.terminals.mayBeEmpty(each));
    this.objections.push(...empty.map(({ place, body }) => emptyTerminal(place, body)));
    const rules = used.flatMap((terminal): LexerRule[] => {
      const { place: name, source: text, keyword, priority, reference } = terminal;
      const rule = {
        name,
        body: { kind: 'regex' as const, text, flags: 'u', span: name.span },
        modes: [MODE],
        changes: [],
        keyword,
        priority,
      };
      return [
        ...(skips.has(terminal) ? [{ ...rule, fate: 'skip' as const, gives: [] }] : []),
        ...(reference ? [{ ...rule, fate: 'token' as const, gives: [reference] }] : []),
      ];
    });
    return { tool: 'lark', rules, parts: new Map(), tokens: this.tokens, firstMode: MODE };
  }

  private find(expression: Expression): Named {
    const only = bare(expression);
    const { span } = expression;
    const terminal = this.terminals.of(only);
    const known = only.kind === 'name' ? this.named.get(only.text) : this.byPattern.get(keyOf(terminal));
    if (known) return known;
    const { keyword, source } = terminal;
    let text = keyword
      ? keyword.ignoresCase
        ? keyword.text.toUpperCase()
        : `"${keyword.text}"`
      : `/${only.kind === 'regex' ? only.text : source}/`;
    while (this.named.has(text)) text += "'";
    const made = { ...terminal, name: `__${this.named.size}`, place: { text, span }, body: only, priority: 0 };
    this.named.set(text, made);
    this.byPattern.set(keyOf(made), made);
    return made;
  }
}
