// Small random grammars, read here and by the tool that they are written for.
import { notationOf } from '../../core/grammar/notation.ts';
import { compileLanguage, type Language, type ParseTree } from '../../node/library.ts';
import { Random } from '../../core/base/random.ts';

export interface Trial {
  /** The first is the grammar. */
  files: Record<string, string>;
  settings?: Record<string, string>;
  texts: string[];
  /** What the tool makes of each text. It is undefined if the tool refuses the grammar. */
  theirs: () => string[] | undefined;
  ours: (language: Language, text: string) => string | Promise<string>;
}

export type Trials = Record<string, (random: Random) => Trial>;

export interface Agreement {
  grammars: number;
  texts: number;
  accepted: number;
  differences: string[];
}

export const REFUSED = 'refused';

export async function agreementOn(trialOf: Trials[string], seeds: number): Promise<Agreement> {
  const agreement: Agreement = { grammars: 0, texts: 0, accepted: 0, differences: [] };
  for (let seed = 1; seed <= seeds; seed++) {
    const { files, settings, texts, theirs, ours } = trialOf(new Random(seed));
    const expected = theirs();
    const [[name, source]] = Object.entries(files);
    if (!expected) continue;
    const language = compileLanguage(source, { notation: notationOf(name), includes: files, settings });
    const found: string[] = [];
    for (const text of texts) found.push(await ours(language, text));
    agreement.grammars++;
    agreement.texts += texts.length;
    agreement.accepted += expected.filter((each) => !each.endsWith(REFUSED)).length;
    const at = found.findIndex((each, index) => each !== expected[index]);
    if (at >= 0)
      agreement.differences.push(
        `${Object.values(files).join('\n')}\n${JSON.stringify(texts[at])} is ${found[at]}, and there ${expected[at]}`,
      );
  }
  return agreement;
}

/** Each token up to the first error. `typeOf` gives the token of a rule. */
export function tokensIn(language: Language, text: string, typeOf: (rule: string) => string): string {
  const tokens = language.tokens(text).tokens.filter(({ skipped }) => !skipped);
  const read = tokens.map(({ name, rule = '', to }) => (name === '' ? REFUSED : `${typeOf(rule)}@${to}`));
  return read.slice(0, read.indexOf(REFUSED) + 1 || undefined).join(' ');
}

/** In brackets, without the nodes that have one child. */
export function bracketed(children: readonly string[]): string {
  return children.length === 1 ? children[0] : `[${children.join(' ')}]`;
}

export async function treeOf(language: Language, text: string): Promise<string> {
  const written = ({ name, children }: ParseTree): string => (children ? bracketed(children.map(written)) : name);
  const { valid, parses } = await language.parse(text, { top: 1 });
  return valid ? written(parses[0]) : REFUSED;
}

/** A doubt about a valid text says that the tool refuses it. */
export async function verdictOn(language: Language, text: string): Promise<string> {
  const { valid, doubts } = await language.parse(text);
  return valid && doubts.length === 0 ? 'valid' : REFUSED;
}
