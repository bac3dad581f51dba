// A grade, and the words for it that the command line, the pages and the window share.
import type { TextTable } from '../../base/table-text.ts';
import { plural } from '../../base/text.ts';

export const REQUIREMENTS = {
  cnf: 'Chomsky normal form',
  gnf: 'Greibach normal form',
  unambiguous: 'No ambiguity found',
  ll1: 'LL(1)',
  'no-left-recursion': 'No left recursion',
} as const;
export type Requirement = keyof typeof REQUIREMENTS;

export interface Grade {
  file: string;
  verdict: 'equal' | 'differs' | 'unreadable' | 'inconclusive';
  /** A shortest sentence that only the submission has, and one that only the reference has, as the names of terminals. */
  gained: string[] | null;
  lost: string[] | null;
  /** Every sentence of up to this many tokens was compared. It is -1 if none was. */
  checkedUpTo: number;
  /** From 0 to 1, and 1 only if it is equal. Null if it is inconclusive. */
  score: number | null;
  /** For each length at which either has a sentence: how many both have, and each alone. In decimal. */
  counts: { length: number; shared: string; gained: string; lost: string }[];
  /** `met` is null where it could not be told. */
  requirements: { name: Requirement; met: boolean | null; detail: string }[];
  /** Why it is unreadable, or why the comparison stopped early. */
  reason: string | null;
  notes: string[];
}

export const sentenceText = (tokens: readonly string[]): string => tokens.join(' ') || 'ε';

export function scoreText({ score }: Grade): string {
  return score === null ? '' : `${Math.floor(100 * score + 1e-9)}%`;
}

export function isFullMarks({ verdict, requirements }: Grade): boolean {
  return verdict === 'equal' && requirements.every(({ met }) => met);
}

/** One sentence, with no full stop. */
export function verdictText({ verdict, checkedUpTo, reason }: Grade): string {
  const reach = `up to ${plural(checkedUpTo, 'token')}`;
  if (verdict === 'equal') return `Equal ${reach}. Longer sentences were not compared`;
  if (verdict === 'differs') return `Differs, among sentences of ${reach}`;
  if (verdict === 'unreadable') return `Unreadable: ${reason}`;
  return `Inconclusive: ${reason}. ${checkedUpTo < 0 ? 'No sentence was compared' : `No difference was found ${reach}`}`;
}

/** What a student should be told after the verdict. A counterexample comes with its tokens. */
export function remarksOn({ gained, lost, requirements, notes }: Grade): { text: string; tokens?: string[] }[] {
  const markOf = (met: boolean | null) => (met === null ? 'not decided' : met ? 'met' : 'not met');
  return [
    ...(gained ? [{ text: 'It takes this, and should not:', tokens: gained }] : []),
    ...(lost ? [{ text: 'It should take this, and does not:', tokens: lost }] : []),
    ...requirements.map(({ name, met, detail }) => ({
      text: `${REQUIREMENTS[name]}: ${markOf(met)}.${detail && ` ${detail}.`}`,
    })),
    ...notes.map((note) => ({ text: `${note}.` })),
  ];
}

/** A spreadsheet runs a cell that begins as a formula does, and makes a number or a date of one that looks like it. */
function inert(text: string): string {
  return /^\s*[=+\-@]|^[\t\r]|^[\d\s.,/:eE%-]+$/.test(text) ? `'${text}` : text;
}

export function gradebookOf(grades: readonly Grade[], requirements: readonly Requirement[]): TextTable {
  const quoted = (tokens: readonly string[] | null) => (tokens ? `“${sentenceText(tokens)}”` : '');
  const rows = grades.map(({ file, verdict, score, checkedUpTo, gained, lost, reason, notes, ...grade }) => [
    inert(file),
    verdict,
    score === null ? '' : String(score),
    checkedUpTo < 0 ? '' : String(checkedUpTo),
    quoted(gained),
    quoted(lost),
    ...requirements.map((wanted) => {
      const met = grade.requirements.find(({ name }) => name === wanted)?.met ?? null;
      return met === null ? '' : met ? 'yes' : 'no';
    }),
    inert([reason ?? [], notes].flat().join('. ').replace(/\s+/g, ' ')),
  ]);
  return { head: ['file', 'verdict', 'score', 'checked up to', 'gained', 'lost', ...requirements, 'notes'], rows };
}
