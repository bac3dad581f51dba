// Converts a grammar to another notation, and tells what is lost.
import { NearmissError } from '../base/errors.ts';
import { hasModes } from '../lexer/modes.ts';
import { exampleLine } from '../notations/example-lines.ts';
import { startsOf, type Grammar, type SymbolId } from '../grammar/grammar.ts';
import { rulesByLeft } from '../grammar/normalize.ts';
import type { GrammarSyntax } from '../grammar/syntax.ts';
import { sequenceOf, type Reference } from '../grammar/expression.ts';
import { spellingsOf } from '../lexer/spellings.ts';
import { chomskySteps } from './transforms/chomsky.ts';
import { draftOf, nonterminalsOf, type Draft } from '../grammar/draft.ts';
import { writeTextbook } from '../notations/textbook/writer.ts';
import { visible } from '../notations/names.ts';
import { nativeSyntaxOf } from '../notations/native/translation.ts';
import { writeNative } from '../notations/native/writer.ts';
import { writePlain } from '../notations/plain/writer.ts';
import { fileNameFor } from '../grammar/notation.ts';
import { writePushdown } from '../regular/pushdown.ts';
import { pushdownOf } from './pushdown/top-down.ts';
import { writeAntlr } from './convert/antlr.ts';
import { writeBison } from './convert/bison.ts';
import { writeEbnf } from './convert/ebnf.ts';
import { writeGbnf } from './convert/gbnf.ts';
import { writeLark } from './convert/lark.ts';
import { Source, type ExportedFile } from './convert/source.ts';
import { asciiOf } from './convert/spelling.ts';

const WRITERS = { antlr: writeAntlr, bison: writeBison, lark: writeLark, gbnf: writeGbnf, ebnf: writeEbnf };
const OWN_NOTATIONS = { nmg: 'native', tidy: 'plain', cnf: 'plain', textbook: 'textbook', pda: 'pushdown' } as const;

export const TARGETS = ['nmg', 'tidy', 'cnf', 'textbook', 'pda', 'antlr', 'bison', 'lark', 'gbnf', 'ebnf'] as const;
export type Target = (typeof TARGETS)[number];

export interface Converted {
  text: string;
  /** What the notation cannot say. */
  notes: string[];
}

export interface ConvertedFiles {
  /** The grammar comes first, and then its lexer if that is a file of its own. */
  files: ExportedFile[];
  /** What does not carry over. */
  notes: string[];
}

/** `name` is what the grammar and its files are named after. By default that is its start. */
export function convertToFiles(grammar: Grammar, target: Target, name = startNameOf(grammar)): ConvertedFiles {
  if (!TARGETS.includes(target))
    throw new NearmissError(`There is no notation ${target}. Use one of: ${TARGETS.join(', ')}`);
  const { settings, pushdown } = grammar.syntax;
  // A typed automaton says how it accepts, which is the one setting of JFLAP's.
  const lost = pushdown && target === 'pda' ? [] : settings;
  const fixed = lost.map((each) => `The setting ${each.name} is fixed at ${each.value}`);
  if (isOwnTarget(target)) {
    const { text, notes } = inOwnNotation(grammar, target, fixed);
    return { files: [{ name: fileNameFor(name, OWN_NOTATIONS[target]), text }], notes };
  }
  const source = new Source(grammar, asciiOf(name, 'grammar'));
  const files = WRITERS[target](source);
  return { files, notes: [...source.notes, ...fixed] };
}

/** The grammar's own file. */
export function convert(grammar: Grammar, target: Target, name?: string): Converted {
  const { files, notes } = convertToFiles(grammar, target, name);
  const others = files.slice(1).map((file) => `Its lexer is ${file.name}, which is written only with all its files`);
  return { text: files[0].text, notes: [...notes, ...others] };
}

const startNameOf = ({ nonterminals, root, terminalCount }: Grammar) => nonterminals[root - terminalCount].name;
const isOwnTarget = (target: Target): target is keyof typeof OWN_NOTATIONS => target in OWN_NOTATIONS;

function inOwnNotation(grammar: Grammar, target: keyof typeof OWN_NOTATIONS, fixed: readonly string[]): Converted {
  const notes = [...fixed];
  if (target === 'nmg') {
    const { syntax, notes: losses } = nativeSyntaxOf(grammar);
    const starts = startsOf(grammar).map((symbol) => grammar.nonterminals[symbol - grammar.terminalCount].name);
    return { text: writeNative(syntax, starts), notes: [...losses, ...notes] };
  }
  if (grammar.checker) notes.push('Of the signatures, only the arities carry over');
  if (target === 'pda') {
    const text =
      writePushdown(pushdownOf(grammar)) +
      exampleLines(grammar)
        .map((line) => `${line}\n`)
        .join('');
    return { text, notes: [...lossesOf(grammar, draftOf(grammar), 'pushdown'), ...notes] };
  }
  const draft = target === 'cnf' ? (chomskySteps(grammar).at(-1)?.draft as Draft) : draftOf(grammar);
  const lines = target === 'textbook' ? writeTextbook(draft) : writePlain(draft, target === 'cnf');
  const examples = exampleLines(grammar);
  const losses = lossesOf(grammar, draft, target === 'textbook' ? 'textbook' : 'plain');
  if (Math.max(examples.length - 1, 0) < grammar.examples.length) losses.push('The examples are left out');
  return { text: `${[...lines, ...examples].join('\n')}\n`, notes: [...losses, ...notes] };
}

/** A grammar that is made from another. It is written as in a textbook, unless that would lose its lexer. */
export interface Derived extends Converted {
  notation: 'textbook' | 'native';
}

export function written(grammar: Grammar, draft: Draft): Derived {
  if (isLiteral(grammar) || grammar.checker)
    return {
      notation: 'textbook',
      text: `${writeTextbook(draft).join('\n')}\n`,
      notes: lossesOf(grammar, draft, 'textbook'),
    };
  const span = { from: 0, to: 0 };
  const { syntax: native, notes } = nativeSyntaxOf(grammar);
  const named = new Set(native.tokens.map(({ name }) => name.text));
  const termOf = (symbol: SymbolId): Reference => {
    const text =
      symbol < draft.terminalCount && !named.has(draft.names[symbol]) ? grammar.terminals[symbol].text : undefined;
    return { kind: text === undefined ? 'name' : 'literal', text: text ?? draft.names[symbol], span };
  };
  const rules = nonterminalsOf(draft).map((left) => ({
    name: termOf(left),
    alternatives: rulesByLeft(draft)[left].map(({ right }) => sequenceOf(right.map(termOf), span)),
  }));
  // A directive may name only what some rule has.
  const used = new Set(draft.rules.flatMap(({ right }) => right.map((symbol) => termOf(symbol).text)));
  const tokens = new Set(grammar.terminals.flatMap(({ kind, name }) => (kind === 'literal' ? [] : name)));
  const isKept = ({ kind, text }: Reference) => (kind === 'literal' ? used : tokens).has(text);
  const { mends, costs, tight, brackets, layout } = native;
  const syntax: GrammarSyntax = {
    ...native,
    rules,
    // The plain rules have these built in.
    operators: [],
    softKeywords: [],
    examples: [],
    mends: mends.filter(({ terminal }) => isKept(terminal)),
    switches: native.switches.filter(({ literal, isBefore }) => isBefore || isKept(literal)),
    standIns: native.standIns.filter(({ terminal, standIn }) => isKept(terminal) && isKept(standIn)),
    costs: costs.filter(({ terminal }) => isKept(terminal)),
    tight: tight.filter(({ terminal }) => isKept(terminal)),
    brackets: brackets.filter((pair) => pair.every(isKept)),
    layout: layout && {
      ...layout,
      openers: layout.openers.filter(isKept),
      blockWords: layout.blockWords.filter(isKept),
    },
  };
  return { notation: 'native', text: writeNative(syntax, [draft.names[draft.root]]), notes };
}

/** Whether the names of its terminals are all there is to its lexer. */
function isLiteral({ lexicon, terminals }: Grammar): boolean {
  const { lexer, layout, ignoreCase, skipWhitespace } = lexicon;
  return (
    lexer.tool === 'native' &&
    !hasModes(lexer) &&
    lexer.rules.every(({ keyword, fate }) => keyword || fate === 'blank' || fate === 'mend') &&
    !layout &&
    !ignoreCase &&
    skipWhitespace &&
    terminals.every(({ name }) => visible(name) === name)
  );
}

function exampleLines(grammar: Grammar): string[] {
  const lines = isLiteral(grammar) ? grammar.examples.flatMap((example) => exampleLine('plain', example) ?? []) : [];
  return lines.length > 0 ? ['---', ...lines] : [];
}

/** What a notation of literals alone cannot say. */
function lossesOf(grammar: Grammar, { rules }: Draft, notation: 'plain' | 'textbook' | 'pushdown'): string[] {
  const { terminals, lexicon } = grammar;
  const used = new Set(rules.flatMap(({ right }) => right));
  const patterned = terminals.flatMap(({ name }, terminal) =>
    used.has(terminal) && spellingsOf(grammar)[terminal] !== visible(name) && name ? visible(name) : [],
  );
  return [
    ...(patterned.length > 0
      ? [
          `The ${notation} notation has no patterns or layout, so these are spelt by their names: ${patterned.join(' ')}`,
        ]
      : []),
    ...(lexicon.lexer.rules.some(({ fate }) => fate === 'skip') || lexicon.ignoreCase || !lexicon.skipWhitespace
      ? [`The ${notation} notation skips spaces and nothing else, and heeds case`]
      : []),
  ];
}
