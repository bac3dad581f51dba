// Broken texts whose right repair is known: people's own, and valid files with seeded errors.
import { readFileSync } from 'node:fs';
import { Random } from '../../core/base/random.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { compile, type Compiled, type Resources } from '../../core/language/compile.ts';
import {
  caseOf,
  isValid,
  lostMarkCase,
  seededCase,
  unescapedCase,
  type Case,
} from '../../core/language/learning/slips.ts';
import { lex } from '../../core/lexer/lexer.ts';
import type { CountsModel } from '../../core/repair/channel/counts-model.ts';
import { BUILTINS } from '../../grammars/index.ts';
import { MODELS } from '../../node/models.ts';
import { textsOf } from '../corpora.ts';
import { pairsIn, readSplit } from '../sources.ts';
import { builtinWith, pythonWith } from '../with-model.ts';
import { grammarFoldersIn, suiteIn } from './corpus.ts';
import { foreignCase, shortObjectsIn } from './json-cases.ts';

export interface Trial extends Case {
  /** The set that it is reported in. */
  kind: string;
  language: Compiled;
  weight: number;
}

/** Where the data is, and the weights that the candidates are collected with. */
export interface Inputs {
  pairs(): string[];
  /** Python's, without the pairs that are held out. */
  counts(): Promise<CountsModel>;
  cPairs(): string;
  corpora(): string;
  grammars(): string;
  fits: Resources['fits'];
}

export type Trials = Iterable<Trial | undefined> | AsyncIterable<Trial | undefined>;

/** Every other grammar is left out of the fit, and only reported on. */
export const UNSEEN = 'grammars left out of the fit';
/** Pairs of three edits are a third of their pool, and a fiftieth of the training file. More weight would leave too much to chance. */
const THREE_EDITS = 8;
const SEEDED = 1_500;
/** Against a person's error. Seeded slips are many, and with more weight they put fewer of people's fixes first. */
const SEEDED_WEIGHT = 0.3;
/** More JSON is broken by being in another format than by a slip. */
const FOREIGN_WEIGHT = 3;
const MODULE_LINES = { least: 100, most: 500 };
const FUNCTION_LINES = { least: 4, most: 30 };
const CASES_PER_GRAMMAR = 12;
/** Together they then count about as much as people's errors in one language. */
const CORPUS_WEIGHT = 0.5;

export function trialOf(kind: string, language: Compiled, own: Case | undefined, weight = 1): Trial | undefined {
  return own && { ...own, kind, language, weight };
}

/** A person's fix counts by its tokens, with names and literals erased. */
export function humanCase(grammar: Grammar, broken: string, fixed: string): Case {
  const { word } = lex(grammar, fixed);
  return { broken, isRight: (repaired) => lex(grammar, repaired).word === word };
}

function hasLines(text: string, { least, most }: { least: number; most: number }): boolean {
  const lines = text.split('\n').length;
  return lines >= least && lines <= most;
}

/** Whether a text is a valid Python module of middling length, with a function to put a case before. */
export function isHost(grammar: Grammar, text: string): boolean {
  return hasLines(text, MODULE_LINES) && text.includes('\n\ndef ') && isValid(grammar, text) === true;
}

/** The same pair before a function in the middle of a module. Undefined if it is no longer a case there. */
export function insideModule(grammar: Grammar, pair: string[], module: string): Case | undefined {
  const starts = Array.from(module.matchAll(/(?<=\n\n)def /g), ({ index }) => index);
  const middle = starts[starts.length >> 1];
  const [broken, fixed] = pair.map(
    (text) => `${module.slice(0, middle)}${text.replaceAll('\r\n', '\n').trimEnd()}\n\n\n${module.slice(middle)}`,
  );
  return isValid(grammar, fixed) && !isValid(grammar, broken) ? humanCase(grammar, broken, fixed) : undefined;
}

export async function* pythonTrials({ pairs, corpora, counts, fits }: Inputs): Trials {
  const python = pythonWith(await counts(), fits);
  const { grammar } = python;
  const { heldOut } = readSplit(grammar, pairs());
  const random = new Random(1);
  const texts = textsOf(corpora(), 'python', 'heldOut');
  const modules = texts.filter((text) => isHost(grammar, text));
  const functions = texts
    .flatMap((text) => text.match(/^def .*\n(?:[ \t)].*\n|\n(?=\n*[ \t]))+/gm) ?? [])
    .filter((text) => hasLines(text, FUNCTION_LINES) && isValid(grammar, text));
  for (const [index, pair] of pairsIn(heldOut).entries()) {
    const weight = pair.edits.length === 3 ? THREE_EDITS : 1;
    const sides = [pair.snippet.text, pair.fix.text];
    yield trialOf('held-out pairs', python, humanCase(grammar, sides[0], sides[1]), weight);
    if (index % 3 === 0)
      yield trialOf('the same inside modules', python, insideModule(grammar, sides, random.pick(modules)), weight);
    yield trialOf('unescaped strings', python, unescapedCase(grammar, sides[1], random));
  }
  for (let made = 0; made < SEEDED; made++) {
    const [kind, valid] = made % 3 === 0 ? (['modules', modules] as const) : (['functions', functions] as const);
    yield trialOf(`slips in ${kind}`, python, seededCase(grammar, random.pick(valid), random), SEEDED_WEIGHT);
  }
}

export function* jsonTrials({ corpora, fits }: Inputs): Trials {
  const json = builtinWith('json', { fits });
  const { grammar } = json;
  const random = new Random(3);
  const files = textsOf(corpora(), 'json', 'heldOut').filter((text) => isValid(grammar, text));
  const objects = files.flatMap((text) => shortObjectsIn(text, random));
  for (let made = 0; made < SEEDED; made++) {
    yield trialOf('slips', json, seededCase(grammar, random.pick(made % 5 === 0 ? files : objects), random));
    yield trialOf('unescaped strings', json, unescapedCase(grammar, random.pick(objects), random));
    if (made % 3 === 0)
      yield trialOf('other formats', json, foreignCase(grammar, random.pick(objects), random), FOREIGN_WEIGHT);
  }
}

export async function* corpusTrials({ grammars, fits }: Inputs, perGrammar: number, weight = 1): Trials {
  const random = new Random(2);
  for (const [index, folder] of grammarFoldersIn(grammars()).entries()) {
    const suite = await suiteIn(folder, fits);
    const count = index % 2 === 0 ? perGrammar : Math.ceil(perGrammar / 3);
    for (let made = 0; suite?.examples.length && made < count; made++) {
      const { language, examples } = suite;
      // Of people's errors of one mark, two in three are a lost one.
      const own = (made % 2 === 0 ? seededCase : lostMarkCase)(language.grammar, random.pick(examples), random);
      yield trialOf(index % 2 === 0 ? 'slips in grammars-v4' : UNSEEN, language, own, weight);
    }
  }
}

/** People's errors in two languages, each repaired as if it had no model, and slips in many. */
export async function* generalTrials(inputs: Inputs): Trials {
  const { pairs, counts, cPairs, grammars, fits } = inputs;
  const source = BUILTINS.filter(({ name }) => name === 'python')[0].source.replace('@model python', '');
  const { heldOut } = readSplit(pythonWith().grammar, pairs());
  const { terminals, ngram } = await counts();
  const resources = { models: MODELS, fits };
  // Half have an n-gram of tokens, as a model of format 1 does.
  const pythons = [undefined, JSON.stringify({ format: 1, terminals, ngram })].map((model) =>
    compile(source, { model }, resources),
  );
  for (const [index, { snippet, fix }] of pairsIn(heldOut).entries()) {
    const python = pythons[index % 2];
    yield trialOf('Python with no model', python, humanCase(python.grammar, snippet.text, fix.text));
  }
  const c = (await suiteIn(`${grammars()}/c`, fits))?.language as Compiled;
  for (const line of readFileSync(cPairs(), 'utf8').trim().split('\n')) {
    const { broken, fixed } = JSON.parse(line) as { broken: string; fixed: string };
    yield trialOf("students' C", c, caseOf(c.grammar, broken, fixed));
  }
  yield* corpusTrials(inputs, CASES_PER_GRAMMAR, CORPUS_WEIGHT);
}
