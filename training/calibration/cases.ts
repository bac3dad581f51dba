// Broken texts whose right repair is known: people's own, and valid files with seeded errors.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { runToEnd } from '../../core/base/budget.ts';
import { LimitError } from '../../core/base/errors.ts';
import { isWordLike, type TextEdit } from '../../core/base/text.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import type { Compiled } from '../../core/language/compile.ts';
import { judge } from '../../core/repair/verify/verdict.ts';
import { lex } from '../../core/lexer/lexer.ts';
import { textOf } from '../../core/lexer/token.ts';
import { applied } from '../../core/base/edits.ts';
import type { Random } from '../../core/base/random.ts';

export interface Case {
  /** The set that it is reported in. */
  kind: string;
  language: Compiled;
  broken: string;
  fixed: string;
  weight: number;
  /** A repair is right if it has the same form as `fixed`. */
  formOf(text: string): string;
}

const MOST_DRAWS = 30;
const TWO_ERRORS = 0.1;
const MODULE_LINES = { least: 100, most: 500 };

/** Undefined if the text is past a limit. */
export function isValid(grammar: Grammar, text: string): boolean | undefined {
  try {
    return runToEnd(judge(grammar, lex(grammar, text))).valid;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    throw error;
  }
}

/** A person's fix counts by its tokens, with names and literals erased. */
export function humanCase(kind: string, language: Compiled, broken: string, fixed: string, weight = 1): Case {
  return { kind, language, broken, fixed, weight, formOf: (text) => lex(language.grammar, text).word };
}

/** Whether a text is a valid Python module of middling length, with a function to put a case before. */
export function isHost(grammar: Grammar, text: string): boolean {
  const lines = text.split('\n').length;
  return (
    lines >= MODULE_LINES.least &&
    lines <= MODULE_LINES.most &&
    text.includes('\n\ndef ') &&
    isValid(grammar, text) === true
  );
}

/** Such modules, from anywhere under a folder. */
export function modulesIn(folder: string, { grammar }: Compiled, count: number, random: Random): string[] {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.py'));
  const modules: string[] = [];
  for (files.sort(); modules.length < count && files.length > 0;) {
    const text = readFileSync(path.join(folder, files.splice(random.below(files.length), 1)[0]), 'utf8');
    if (isHost(grammar, text)) modules.push(text);
  }
  return modules;
}

/** The same case before a function in the middle of a module. Undefined if it is no longer a case there. */
export function insideModule(alone: Case, module: string): Case | undefined {
  const starts = Array.from(module.matchAll(/(?<=\n\n)def /g), ({ index }) => index);
  const middle = starts[starts.length >> 1];
  const [broken, fixed] = [alone.broken, alone.fixed].map(
    (text) => `${module.slice(0, middle)}${text.replaceAll('\r\n', '\n').trimEnd()}\n\n\n${module.slice(middle)}`,
  );
  const { grammar } = alone.language;
  return isValid(grammar, fixed) && !isValid(grammar, broken)
    ? { ...alone, kind: `${alone.kind}, inside a module`, broken, fixed }
    : undefined;
}

/** A valid text with one error, or now and then two. Undefined if no draw breaks it. */
export function seededCase(
  kind: string,
  language: Compiled,
  fixed: string,
  random: Random,
  draw = errorIn,
): Case | undefined {
  const { grammar } = language;
  let broken = fixed;
  for (let errors = 1 + Number(random.chance(TWO_ERRORS)), draws = 0; errors > 0 && draws < MOST_DRAWS; draws++) {
    const edit = draw(grammar, broken, random);
    if (!edit || isValid(grammar, applied(broken, [edit])) !== false) continue;
    broken = applied(broken, [edit]);
    errors--;
  }
  return broken === fixed
    ? undefined
    : { kind, language, broken, fixed, weight: 1, formOf: (text) => text.replace(/\s/g, '') };
}

function errorIn(grammar: Grammar, text: string, random: Random): TextEdit | undefined {
  const snippet = lex(grammar, text);
  const tokens = snippet.tokens.map((token) => ({ ...token, text: textOf(snippet, token).trim() }));
  const words = tokens.filter(({ text }) => isWordLike(text));
  const punctuation = tokens.filter(({ text }) => /^[^\p{L}\p{N}_]{1,2}$/u.test(text));
  const delimiters = punctuation.filter(({ text }) => /^[()[\]{},;:]$/.test(text));
  const anyPunctuation = () => random.pick(punctuation)?.text ?? '';
  /** How often each is made, where, and what it leaves in the token's place. */
  const errors: [share: number, among: typeof tokens, error: (text: string) => string][] = [
    [10, delimiters, () => ''],
    [2, punctuation, () => ''],
    [1, punctuation, (own) => own + own],
    [2, tokens, (own) => own + anyPunctuation()],
    [2, punctuation, anyPunctuation],
    [1, words, () => ''],
    [1, words, (own) => own.replace(/(.)(.)$/, '$2$1')],
    [
      1,
      tokens.filter(({ text }) => /^["'].+["']$/.test(text)),
      (own) => own.slice(...(random.chance(0.5) ? [1] : [0, -1])),
    ],
  ];
  const [, among, error] = random.pick(errors.flatMap((each) => new Array<typeof each>(each[0]).fill(each)));
  const token = random.pick(among) as (typeof tokens)[number] | undefined;
  return token && !token.isLayout ? { from: token.from, to: token.to, insert: error(token.text) } : undefined;
}
