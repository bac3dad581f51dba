// Writes the EBNF of the W3C's specifications. Tokens and blanks are marked as in XQuery's, and as REx reads them.
import type { SymbolId } from '../../grammar/grammar.ts';
import { hasModes } from '../../lexer/modes.ts';
import { Names } from '../../notations/names.ts';
import type { TokenRule } from './lexicon.ts';
import { PlainTokens } from './plain-tokens.ts';
import { bracketed, fileOf, hex, inEachCase, LINE_WIDTH, printed, spaced, wrapped, type Style } from './printer.ts';
import { withOptions } from './rules.ts';
import type { ExportedFile, Source } from './source.ts';
import { asciiOf } from './spelling.ts';
import { alternativesOf, choice, itemsOf, partsOf, type Leaf, type Rules, type Term } from './term.ts';

const byCode = (code: number) => `#x${hex(code, 1)}`;

function classOf(leaf: Leaf & { kind: 'set' }): string {
  let isAfterCode = false;
  return bracketed(leaf.ranges, (code) => {
    const character = String.fromCodePoint(code);
    // A digit after a code would be read as a part of it.
    isAfterCode =
      !/[!-~]/.test(character) || /[[\]^#\\-]/.test(character) || (isAfterCode && /[\da-f]/i.test(character));
    return isAfterCode ? byCode(code) : character;
  });
}

/** A string has no escapes, so what it cannot hold stands beside it. */
function stringsOf(text: string): string[] {
  return (text.match(/[ -&(-~]+|'[ -!#-~]*|[^]/gu) ?? []).map((part) => {
    if (!/^[ -~]/.test(part)) return byCode(part.codePointAt(0) as number);
    return part.includes("'") ? `"${part}"` : `'${part}'`;
  });
}

function styleOf(nameFor: (leaf: Leaf) => string): Style {
  const style: Style = {
    empty: "''",
    leaf(leaf) {
      if (leaf.kind === 'set') return classOf(leaf);
      if (leaf.kind !== 'text') return nameFor(leaf);
      return leaf.ignoresCase
        ? itemsOf(inEachCase(leaf.text)).map((item) => printed(item, style))
        : stringsOf(leaf.text);
    },
  };
  return style;
}

function definitionOf(name: string, written: readonly Term[], style: Style): string {
  const alternatives = withOptions(written);
  const texts = alternatives.map((each) => printed(each, style));
  const line = `${name} ::= ${texts.join(' | ')}`;
  const isList = texts.every((text) => !text.includes(' '));
  if (line.length <= LINE_WIDTH && (texts.length <= 2 || isList)) return line;
  const rows = isList ? [choice(...alternatives)] : alternatives;
  const lines = rows.map((each) => wrapped(each, style, name.length + (isList ? 3 : 5)));
  return `${name} ::= ${lines.join(`\n${' '.repeat(name.length + 3)}| `)}`;
}

export function writeEbnf(source: Source): ExportedFile[] {
  source.noteLabels();
  const names = new Names<unknown>(new Set());
  const spelt = (key: unknown, name: string) => names.of(key, asciiOf(name, 'rule'));
  const byCharacters = source.byCharacters();
  const rules = byCharacters ?? source.rules;
  for (const name of rules.keys()) spelt(name, name);
  const tokens = byCharacters ? [] : source.lexicon.inOneMode();
  const lexical = byCharacters ? undefined : new Lexical(source, tokens, spelt);
  const style = styleOf((leaf) => {
    if (leaf.kind === 'token') return lexical?.referenceTo(leaf.terminal) ?? '';
    return leaf.kind === 'name' ? spelt(leaf.name, leaf.name) : '';
  });
  const sections = lexical?.sections() ?? [];
  const text = fileOf(
    [
      ...(tokens.some(({ fate }) => fate === 'skip') ? [] : ['/* ws: explicit */']),
      ...(byCharacters || source.grammar.lexicon.isContextual || hasModes(source.lexicon.lexer)
        ? []
        : ['/* tokens: longest match */']),
    ],
    definitionsOf(rules, (name) => spelt(name, name), style),
    ...(lexical ? ['<?TOKENS?>', ...sections] : []),
  );
  return [{ name: `${source.name}.ebnf`, text }];
}

function definitionsOf(rules: Rules, spelt: (name: string) => string, style: Style): string[] {
  return spaced(Array.from(rules, ([name, own]) => definitionOf(spelt(name), own.flatMap(alternativesOf), style)));
}

/** The tokens, their fragments and the blanks. */
class Lexical {
  private readonly plain: PlainTokens;
  private readonly style: Style;
  private readonly bodies = new Map<SymbolId, Term>();
  private readonly thieves = new Map<SymbolId, Term>();

  constructor(
    private readonly source: Source,
    private readonly tokens: readonly TokenRule[],
    private readonly spelt: (key: unknown, name: string) => string,
  ) {
    const { lexicon, grammar } = source;
    this.plain = new PlainTokens(lexicon, {});
    this.style = styleOf((leaf) => (leaf.kind === 'name' ? this.fragmentName(leaf.name) : ''));
    for (const terminal of new Set(tokens.flatMap((rule) => rule.terminal ?? []))) {
      if (!source.terminals.has(terminal)) continue;
      const own = tokens.filter((rule) => rule.terminal === terminal);
      const rivals = own.map((rule) => lexicon.thievesOf(rule));
      const isWord = ({ term }: TokenRule) => term.kind === 'text';
      const terms = own.map((rule, at) =>
        this.plain.termOf(
          rule,
          rivals[at].filter((rival) => !isWord(rival)),
        ),
      );
      const words = rivals.flat().filter(isWord);
      this.bodies.set(terminal, choice(...terms));
      if (words.length > 0) this.thieves.set(terminal, { kind: 'choice', items: words.map(({ term }) => term) });
    }
    for (const terminal of source.ruleless(tokens, 'spelt by their names'))
      this.bodies.set(terminal, { kind: 'text', text: grammar.terminals[terminal].name });
    if (lexicon.lexer.tool === 'tree-sitter')
      source.notes.add('Immediate tokens, keywords and the precedence of tokens do not carry over');
  }

  referenceTo(terminal: SymbolId): string {
    return this.stringOf(terminal) ?? this.spelt(terminal, this.source.lexicon.nameOf(terminal).toUpperCase());
  }

  sections(): string[][] {
    const { style, plain } = this;
    const named = [...this.bodies].filter(([terminal]) => this.stringOf(terminal) === undefined);
    const definitions = named.map(([terminal, body]) => {
      const name = this.referenceTo(terminal);
      const thieves = this.thieves.get(terminal);
      if (!thieves) return definitionOf(name, alternativesOf(body), style);
      const indent = name.length + 5;
      const gap = partsOf(thieves).length > 4 ? `\n${' '.repeat(indent - 2)}` : ' ';
      return `${name} ::= ${wrapped(body, style, indent, 'atom')}${gap}- ${wrapped(thieves, style, indent, 'atom')}`;
    });
    const skips = this.tokens.flatMap((rule) => (rule.fate === 'skip' ? plain.termOf(rule) : []));
    const blanks = definitionOf(this.spelt(skips, 'Whitespace'), skips, style);
    const fragments = plain.finish([...this.bodies.values(), ...skips]);
    return [
      spaced(definitions),
      definitionsOf(fragments, (name) => this.fragmentName(name), style),
      skips.length > 0 ? [`${blanks} /* ws: definition */`] : [],
    ];
  }

  private stringOf(terminal: SymbolId): string | undefined {
    const body = this.bodies.get(terminal);
    const strings = body?.kind === 'text' && !body.ignoresCase ? stringsOf(body.text) : [];
    return strings.length === 1 && !strings[0].startsWith('#') ? strings[0] : undefined;
  }

  private fragmentName(name: string): string {
    return this.spelt(`fragment ${name}`, name);
  }
}
