// Faults of a lexer, each with a text that shows it.
import { hasBit } from '../../base/bit-set.ts';
import type { Work } from '../../base/budget.ts';
import { bucketed, cachedPer, distinctBy, getOrAdd } from '../../base/collections.ts';
import { LimitError, type Problem } from '../../base/errors.ts';
import { Heap } from '../../base/heap.ts';
import { isWordLike, type Located } from '../../base/text.ts';
import { terminalNames, type Grammar, type RuleSet, type SymbolId, type Word } from '../../grammar/grammar.ts';
import { lookaheadOf } from '../../grammar/lookahead.ts';
import { binaryForm } from '../../grammar/normalize.ts';
import { problems } from '../../grammar/problems.ts';
import { lex } from '../../lexer/lexer.ts';
import { Scanner } from '../../lexer/scanner.ts';
import { spellingsOf } from '../../lexer/spellings.ts';
import { textOf } from '../../lexer/token.ts';
import { trialOf } from '../../lexer/trials.ts';
import { recognize } from '../../parsers/recognizer.ts';
import { sentenceOf } from '../sentences/sentences.ts';
import { shortestOf, writtenRules } from '../../grammar/shortest.ts';

/** How many of the places where two terminals meet are tried for a witness. */
const PLACES_TRIED = 6;

export function* lintLexer(grammar: Grammar): Work<Problem[]> {
  // A lexer that goes by what the parser can take does not swallow what it needs.
  return [...(yield* losers(grammar)), ...(grammar.lexicon.isContextual ? [] : yield* swallowers(grammar))];
}

/** A native token that never wins is reported when its grammar is compiled. */
function* losers({ lexicon }: Grammar): Work<Problem[]> {
  const { lexer } = lexicon;
  if (lexer.tool === 'native') return [];
  const byName = new Map<Located, number[]>();
  lexer.rules.forEach(({ name, isImplicit }, rule) => isImplicit || getOrAdd(byName, name, () => []).push(rule));
  const found: Problem[] = [];
  for (const [name, rules] of byName) {
    const trials = rules.map((rule) => trialOf(lexicon, rule));
    const lost = trials.flatMap((trial) => trial.lost);
    yield;
    if (lost.length === 0 || trials.some(({ won }) => won !== undefined)) continue;
    const rivals = [...new Set(lost.map(({ winner }) => lexer.rules[winner].name.text))];
    const isProof = trials.every((trial) => trial.isProof);
    found.push({ ...problems.neverWins(name, lost[0].text, rivals[0], isProof), witness: [lost[0].text] });
  }
  return found;
}

function* swallowers(grammar: Grammar): Work<Problem[]> {
  const { terminals } = grammar;
  const { follow } = lookaheadOf(grammar);
  const spellings = spellingsOf(grammar);
  const found = new Map<SymbolId, Problem>();
  const spelt = (test: (text: string, isLiteral: boolean) => boolean) =>
    terminals.flatMap(({ kind }, terminal) =>
      spellings[terminal]?.trim() && kind !== 'stub' && test(spellings[terminal], kind === 'literal') ? terminal : [],
    );
  const signs = spelt((text, isLiteral) => isLiteral && !/[\p{L}\p{N}_]/u.test(text));
  const values = spelt((text, isLiteral) => !isLiteral && isWordLike(text));
  const closers = signs.filter((sign) => /^[)\]}>]$/.test(spellings[sign] ?? ''));
  // People write no space between a value and a sign, or between two closers.
  const pairs = [
    ...signs.flatMap((sign) =>
      values.flatMap((value) => [
        [sign, value],
        [value, sign],
      ]),
    ),
    ...closers.flatMap((one) => closers.map((other) => [one, other])),
  ];
  for (const [left, right] of pairs.filter(([one, other]) => hasBit(follow[one], other))) {
    const { terminal, to = 0 } = new Scanner(grammar, `${spellings[left]}${spellings[right]}`).peek(0) ?? {};
    if (
      terminal === undefined ||
      terminal >= terminals.length ||
      to <= (spellings[left]?.length ?? 0) ||
      found.has(terminal)
    )
      continue;
    try {
      const problem = yield* swallowing(grammar, terminal, [left, right], signs.includes(left) ? left : right);
      if (problem) found.set(terminal, problem);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
    }
  }
  return [...found.values()];
}

/** Looks for a sentence that is valid with a space between two terminals, and not without. */
function* swallowing(
  grammar: Grammar,
  swallower: SymbolId,
  pair: SymbolId[],
  sign: SymbolId,
): Work<Problem | undefined> {
  for (const { word, at } of sentencesWith(binaryForm(writtenRules(grammar)), pair[0], pair[1])) {
    const spaced = lex(grammar, sentenceOf(grammar, word).text);
    if (spaced.word !== word) continue;
    const signAt = sign === pair[0] ? at : at + 1;
    const [before, own, after] = [-1, 0, 1].map(
      (step) => spaced.tokens[signAt + step] as (typeof spaced.tokens)[0] | undefined,
    );
    if (!own) continue;
    const from = before && !before.isLayout ? before.to : own.from;
    const to = after && !after.isLayout ? after.from : own.to;
    const tight = lex(grammar, spaced.text.slice(0, from) + textOf(spaced, own) + spaced.text.slice(to));
    const token = tight.tokens.find((each) => each.terminal === swallower && each.from <= from && from < each.to);
    // Nobody asks a number for a member.
    if (!token || /^\d+\.\p{L}/u.test(tight.text.slice(token.from)) || (yield* recognize(grammar, tight.word)).valid)
      continue;
    const { name: text, span } = grammar.terminals[swallower];
    const problem = problems.swallows({ text, span }, textOf(tight, token), tight.text.trim(), textOf(spaced, own));
    return { ...problem, witness: terminalNames(grammar, word) };
  }
  return undefined;
}

/** Short sentences in which one terminal comes just before another. `at` is the place of the first. */
function sentencesWith(form: RuleSet, left: SymbolId, right: SymbolId): { word: Word; at: number }[] {
  const shortest = shortestOf(form);
  const ending = wordsWithEdge(form, left, -1);
  const starting = wordsWithEdge(form, right, 0);
  const meetings = form.rules.flatMap(({ left: symbol, right: [one, other] }) => {
    const head = ending.get(one);
    const tail = starting.get(other);
    return head && tail ? { symbol, head, tail, length: head.length + tail.length + shortest.margins[symbol] } : [];
  });
  const MARK = '\uffff';
  return distinctBy(
    meetings.sort((a, b) => a.length - b.length),
    ({ symbol, head, tail }) => `${symbol} ${head}${MARK}${tail}`,
  )
    .slice(0, PLACES_TRIED)
    .map(({ symbol, head, tail }) => shortest.around(symbol, head + MARK + tail))
    .map((marked) => ({ word: marked.replace(MARK, ''), at: marked.indexOf(MARK) - 1 }));
}

const rulesByEdge = cachedPer((form: RuleSet) =>
  [0, -1].map((edge) => bucketed(form.symbolCount, form.rules, ({ right }) => right.at(edge) as SymbolId)),
);

/** By symbol, its shortest word that has a terminal first or last. */
function wordsWithEdge(form: RuleSet, terminal: SymbolId, edge: 0 | -1): Map<SymbolId, Word> {
  const words = new Map<SymbolId, Word>();
  const open = new Heap<{ key: number; symbol: SymbolId; word: Word }>();
  open.push({ key: 1, symbol: terminal, word: String.fromCharCode(terminal) });
  for (let top; (top = open.pop());) {
    if (words.has(top.symbol)) continue;
    words.set(top.symbol, top.word);
    for (const { left, right } of rulesByEdge(form)[Math.abs(edge)][top.symbol]) {
      const rest = words.has(left) ? undefined : shortestOf(form).wordOf(right.toSpliced(edge, 1));
      if (rest !== undefined)
        open.push({ key: top.key + rest.length, symbol: left, word: edge === 0 ? top.word + rest : rest + top.word });
    }
  }
  return words;
}
