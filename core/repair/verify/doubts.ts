// Why a verdict may not be the one that a grammar's own tool would give.
import type { Work } from '../../base/budget.ts';
import { cachedPer, distinctBy } from '../../base/collections.ts';
import { LimitError } from '../../base/errors.ts';
import { lineAround, positionAt } from '../../base/text.ts';
import { terminalNames, UNKNOWN, type Grammar, type RuleSet, type SymbolId } from '../../grammar/grammar.ts';
import { matchBrackets, NO_PARTNER } from '../../lexer/brackets.ts';
import { contextOf, hasMatch } from '../../lexer/declarations.ts';
import { cutThatParses } from '../../lexer/every-way.ts';
import { textOf, type Snippet } from '../../lexer/token.ts';
import { parseForest } from '../../parsers/forest.ts';
import { bisonOf } from '../../parsers/lr/bison.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { onOneClock, STRETCH } from '../../regular/timed-pattern.ts';
import { errorOffsetOf, type Pass } from './verdict.ts';
import { shown } from '../wording.ts';

const MOST_OF_LEXER = 3;
/** In tokens. Brackets that hold more are a block, and no part of the error's own statement. */
const DOUBT_REACH = 40;

/** Each is a sentence. A grammar in one of our own notations has only those that it declares. */
export function* doubtsAbout(grammar: Grammar, pass: Pass): Work<string[]> {
  const ofParser = pass.valid
    ? [...(yield* ofPredicates(grammar, pass.snippet)), ...ofBison(grammar, pass)]
    : [...ofMissingCode(grammar, pass), ...declaredDoubtsAbout(grammar, pass)];
  return [...ofLexerCode(grammar, pass), ...ofLark(grammar, pass), ...ofParser];
}

/** Whether a doubt can hang on any part of a text, and not only on its error. */
export function needsWholeText(grammar: Grammar): boolean {
  const { lexer } = grammar.lexicon;
  const { bison } = grammar;
  const hasCode = lexer.hasGuards || lexer.rules.some(({ doubt }) => doubt);
  return Boolean(hasCode || lexer.isGuessed || (bison && !bison.isGeneral) || unconditional(grammar) !== grammar);
}

const lineAt = ({ text }: Snippet, offset: number) => `line ${positionAt(text, offset).line}`;

/** What comes after an error has no say in the verdict. */
function ofLexerCode({ lexicon: { lexer } }: Grammar, pass: Pass): string[] {
  const { snippet } = pass;
  const { steps } = snippet;
  const end = errorOffsetOf(pass);
  const doubted = steps.filter(({ rule, guard, from }) => from <= end && (guard ?? lexer.rules[rule].doubt));
  const doubts = distinctBy(doubted, ({ rule }) => `${rule}`)
    .slice(-MOST_OF_LEXER)
    .map((step) => {
      const { name, doubt } = lexer.rules[step.rule];
      const why = doubt ?? `the predicate ${step.guard} is not run`;
      return `On ${lineAt(snippet, step.from)}, \`${shown(textOf(snippet, step))}\` was read by ${name.text}, but ${why}.`;
    });
  const last = steps.at(-1);
  const isCutShort = pass.valid && last?.to === snippet.text.length && lexer.rules[last.rule].fate === 'more';
  return [...doubts, ...(isCutShort ? ['The text ends inside a token, which the lexer drops in silence.'] : [])];
}

/** A `@doubt` is looked for on the error's line, and back to the line of the token before, or of that one's opener. */
function declaredDoubtsAbout(grammar: Grammar, pass: Pass): string[] {
  if (grammar.doubts.length === 0) return [];
  const { snippet, errorAt } = pass;
  const { text, tokens } = snippet;
  const error = errorOffsetOf(pass);
  const before = tokens.findLastIndex(({ isLayout }, at) => at < errorAt && !isLayout);
  const partner = before < 0 ? NO_PARTNER : matchBrackets(grammar.lexicon, tokens)[before];
  const start =
    tokens[partner >= 0 && before - partner <= DOUBT_REACH ? Math.min(partner, before) : before]?.from ?? error;
  const near = text.slice(
    Math.max(lineAround(text, start).from, error - STRETCH),
    Math.min(lineAround(text, error).to, error + STRETCH),
  );
  const met = onOneClock(() =>
    contextOf(grammar, text).doubts.filter(({ patterns }) => patterns.some((pattern) => hasMatch(near, pattern))),
  );
  return met.map(({ reason }) => `${reason}.`);
}

function ofMissingCode({ caveats }: Grammar, { snippet, errorAt }: Pass): string[] {
  const isUnknown = snippet.word.charCodeAt(errorAt) === UNKNOWN;
  return [...new Set(caveats.flatMap(({ text, ofUnknown }) => (ofUnknown && !isUnknown ? [] : `${text}.`)))];
}

const predicateAt = ({ nonterminals, terminalCount }: Grammar, symbol: SymbolId) =>
  (nonterminals[symbol - terminalCount] as Grammar['nonterminals'][0] | undefined)?.predicate;

/** The sentences that need no predicate to hold. */
const unconditional = cachedPer((grammar: Grammar): RuleSet => {
  const { terminalCount, symbolCount, root } = grammar;
  const rules = grammar.rules.filter(({ left }) => predicateAt(grammar, left) === undefined);
  return rules.length === grammar.rules.length ? grammar : { terminalCount, symbolCount, root, rules };
});

function* ofPredicates(grammar: Grammar, snippet: Snippet): Work<string[]> {
  if (unconditional(grammar) === grammar) return [];
  const { valid, errorAt } = yield* recognize(unconditional(grammar), snippet.word);
  if (valid) return [];
  let name = 'a predicate';
  let at = errorAt;
  try {
    const used = (yield* parseForest(grammar, snippet.word)).filter(({ symbol }) => predicateAt(grammar, symbol));
    const nearest = used.reduce((a, b) => (Math.abs(b.from - errorAt) < Math.abs(a.from - errorAt) ? b : a));
    name = `the predicate ${predicateAt(grammar, nearest.symbol)}`;
    at = nearest.from;
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  return [
    `On ${lineAt(snippet, snippet.tokens[at]?.from ?? snippet.text.length)}, it needs ${name} to hold, and that is not run.`,
  ];
}

function ofBison(grammar: Grammar, pass: Pass): string[] {
  const bison = bisonOf(grammar);
  const { snippet } = pass;
  if (!bison || bison.syntax.isGeneral) return [];
  const errorAt = bison.refusalOf(terminalNames(grammar, snippet.word));
  if (errorAt < 0) return [];
  const token = snippet.tokens.at(errorAt);
  const place = token ? `at \`${shown(textOf(snippet, token))}\` on ${lineAt(snippet, token.from)}` : 'at its end';
  return [`The rules allow it, but Bison's parser refuses it ${place}, because of how a conflict is settled.`];
}

/** A Lark file does not say which lexer it is for. */
function ofLark(grammar: Grammar, { snippet, valid }: Pass): string[] {
  const { lexer } = grammar.lexicon;
  if (!lexer.isGuessed) return [];
  const differs = valid ? snippet.isRecut : !lexer.isDynamic && cutThatParses(grammar, snippet.text);
  return differs
    ? ["Lark's Earley parser accepts it, and its LALR parser does not. To choose, set lexer to dynamic or contextual."]
    : [];
}
