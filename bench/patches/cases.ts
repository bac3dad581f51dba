// Grammars that refuse a right text, each with the version of its authors that accepts it.
import path from 'node:path';
import { runToEnd } from '../../core/base/budget.ts';
import { NearmissError } from '../../core/base/errors.ts';
import { Random } from '../../core/base/random.ts';
import type { Span } from '../../core/base/text.ts';
import { childrenOf, type Expression } from '../../core/grammar/expression.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { readGrammar } from '../../core/language/read.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { parseForest } from '../../core/parsers/forest.ts';
import { recognize } from '../../core/parsers/recognizer.ts';
import type { Files, Repository } from './repository.ts';

export interface Case {
  name: string;
  before: Files;
  after: Files;
  /** What `suggest` is given. `before` refuses the first. */
  valid: string[];
  /** Further examples that both versions accept. */
  unseen: string[];
}

/** A case is made only when it is asked for, since most of the work is there. It is undefined if it does not qualify. */
export interface Candidate {
  /** What decides the part that it belongs to. */
  key: string;
  make(): Case | undefined;
}

const MOST_GIVEN = 3;
const MOST_UNSEEN = 8;
const MOST_CHANGED_LINES = 30;
const GRAMMAR_BYTES = { large: 10_000, most: 150_000 };
const TRIES = 6;

/** Undefined if it has errors. */
export function grammarOf({ source, includes, start }: Files): Grammar | undefined {
  try {
    return readGrammar(source, 'antlr', start, includes).grammar;
  } catch (error) {
    if (error instanceof NearmissError) return undefined;
    throw error;
  }
}

export function accepts(grammar: Grammar, text: string): boolean {
  try {
    return runToEnd(recognize(grammar, lex(grammar, text).word)).valid;
  } catch (error) {
    if (error instanceof NearmissError) return false;
    throw error;
  }
}

/** Commits that change a few lines of one parser's grammar, and add or change an example that only the new one accepts. */
export function commitsOf(repository: Repository): Candidate[] {
  const log = repository.git('log', '--no-merges', '--no-renames', '--name-status', '--format=%x00%H');
  return log.split('\0').flatMap((entry): Candidate[] => {
    const [commit] = entry.split('\n');
    const changed = Array.from(entry.matchAll(/^M\t(.*\.g4)$/gm), ([, file]) => file);
    const grammars = changed.filter((file) => !/Lexer\.g4$/.test(file));
    if (grammars.length !== 1) return [];
    const folder = `${path.posix.dirname(grammars[0])}/examples/`;
    const written = Array.from(entry.matchAll(/^[AM]\t(.*)$/gm), ([, file]) => file);
    const added = written.filter((file) => file.startsWith(folder));
    return added.length > 0 ? [{ key: commit, make: () => caseOfCommit(repository, commit, grammars[0], added) }] : [];
  });
}

function caseOfCommit(repository: Repository, commit: string, file: string, added: string[]): Case | undefined {
  const [more, fewer] = repository.git('diff', '-w', '--numstat', `${commit}^`, commit, '--', file).split('\t');
  if (!(Number(more) + Number(fewer) <= MOST_CHANGED_LINES)) return undefined;
  const examples = repository.examplesOf(commit, file);
  const fresh = examples.filter((each) => added.includes(each));
  const before = fresh.length > 0 ? repository.filesOf(`${commit}^`, file) : undefined;
  const after = before && before.source.length <= GRAMMAR_BYTES.most && repository.filesOf(commit, file);
  if (!before || !after) return undefined;
  const [old, authors] = [before, after].map(grammarOf);
  if (!old || !authors) return undefined;
  const textsOf = (files: string[]) => files.flatMap((each) => repository.read(commit, each) ?? []);
  const refused = textsOf(fresh).filter((text) => !accepts(old, text) && accepts(authors, text));
  if (refused.length === 0) return undefined;
  const others = textsOf(examples.filter((each) => !added.includes(each)).slice(0, MOST_GIVEN + MOST_UNSEEN));
  const kept = others.filter((text) => accepts(old, text) && accepts(authors, text));
  return caseOf(`${commit.slice(0, 9)} ${file}`, before, after, refused, kept);
}

/** Today's large grammars, each without one alternative or optional part that an example needs. */
export function removalsOf(repository: Repository, seed: number): Candidate[] {
  return [...repository.sizesIn('HEAD', '.')]
    .filter(([file, size]) => /(?<!Lexer)\.g4$/.test(file) && size >= GRAMMAR_BYTES.large && size <= GRAMMAR_BYTES.most)
    .map(([file]) => ({ key: file, make: () => caseOfRemoval(repository, file, new Random(seed + file.length)) }));
}

function caseOfRemoval(repository: Repository, file: string, random: Random): Case | undefined {
  const examples = repository.examplesOf('HEAD', file).slice(0, MOST_GIVEN + MOST_UNSEEN);
  const after = examples.length > 0 ? repository.filesOf('HEAD', file) : undefined;
  const authors = after && grammarOf(after);
  if (!after || !authors) return undefined;
  const texts = examples
    .flatMap((each) => repository.read('HEAD', each) ?? [])
    .filter((text) => accepts(authors, text));
  if (texts.length === 0) return undefined;
  const forest = runToEnd(parseForest(authors, lex(authors, random.pick(texts)).word));
  const used = new Set(
    forest.flatMap(({ rules }) => rules.flatMap(({ right, origin }) => (right.length > 0 ? origin.from : []))),
  );
  const parts = authors.syntax.rules
    .flatMap(({ name, alternatives }) =>
      name.span.inFile ? [] : partsOf({ kind: 'choice', items: alternatives, span: name.span }),
    )
    .filter(({ own }) => used.has(own.from) || used.has(own.from + 1));
  for (let tries = 0; tries < TRIES && parts.length > 0; tries++) {
    const { cut } = random.pick(parts);
    const before = { ...after, source: after.source.slice(0, cut.from) + after.source.slice(cut.to) };
    const old = grammarOf(before);
    const refused = old ? texts.filter((text) => !accepts(old, text)) : [];
    const kept = texts.filter((text) => !refused.includes(text));
    if (refused.length > 0) return caseOf(`${file} ${cut.from}`, before, after, refused, kept);
  }
  return undefined;
}

/** Each alternative and optional term. What is cut out with an alternative includes a bar. */
function partsOf(expression: Expression): { own: Span; cut: Span }[] {
  const children = childrenOf(expression);
  const parts = children.flatMap(({ span }, at) => {
    const child = children[at];
    if (expression.kind === 'sequence')
      return child.kind === 'repeat' && child.min === 0 && children.length > 1 ? { own: span, cut: span } : [];
    if (expression.kind !== 'choice' || children.length < 2) return [];
    const cut =
      at > 0 ? { from: children[at - 1].span.to, to: span.to } : { from: span.from, to: children[1].span.from };
    return cut.from < cut.to ? { own: span, cut } : [];
  });
  return [...parts, ...children.flatMap(partsOf)];
}

function caseOf(name: string, before: Files, after: Files, refused: string[], kept: string[]): Case {
  const valid = [...refused.slice(0, MOST_GIVEN), ...kept.slice(0, MOST_GIVEN)];
  return { name, before, after, valid, unseen: kept.slice(MOST_GIVEN) };
}
