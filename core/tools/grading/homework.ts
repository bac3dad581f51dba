// Reads a grammar or an automaton as a course would mean it.
import { GrammarError, locateAll, type Diagnostic } from '../../base/errors.ts';
import { readMachine } from '../../engine/automaton-source.ts';
import type { Grammar } from '../../grammar/grammar.ts';
import type { Notation } from '../../grammar/notation.ts';
import type { Includes, Settings } from '../../grammar/syntax.ts';
import { readGrammar } from '../../language/read.ts';
import { notationFor } from '../../notations/guess.ts';
import { looksLikePushdown } from '../../notations/pushdown.ts';
import { readSyntax } from '../../notations/read.ts';
import { overrideEdit, readTextbook } from '../../notations/textbook/textbook.ts';
import { applied } from '../../base/edits.ts';
import { ANY_LABEL, EMPTY_LABEL, type Machine } from '../../regular/machine.ts';
import { writePushdown } from '../../regular/pushdown.ts';

export interface Homework {
  name: string;
  source: string;
  /** By default it is told from the name and the text. */
  notation?: Notation;
  start?: string;
  includes?: Includes;
  /** One that it does not have is passed over. */
  settings?: Settings;
}

export interface ReadHomework {
  grammar: Grammar;
  /** What may have been misread. */
  notes: string[];
}

const WARNINGS_TOLD = 3;
const MOST_GUESSES_TRIED = 20;

/** `alphabet` is the reference's terminals. It settles what a textbook grammar leaves to be guessed. */
export function readHomework(homework: Homework, alphabet?: readonly string[]): ReadHomework {
  const { name, source } = homework;
  if (homework.notation === undefined && isFiniteAutomaton(source)) {
    const { machine, notes } = readMachine({ automaton: source }, alphabet ?? []);
    return { grammar: compiled({ name, source: asPushdown(machine, alphabet ?? []) }, 'pushdown').grammar, notes };
  }
  const guessed = homework.notation ?? notationFor(name, source);
  // With no START, the plain notation starts from every rule, which no exercise means.
  const isUnstarted = !homework.notation && guessed === 'plain' && readSyntax(source, guessed).start.length === 0;
  const notation = isUnstarted ? 'textbook' : guessed;
  const read = compiled(homework, notation);
  return notation === 'textbook' && alphabet ? inAlphabet(homework, read, new Set(alphabet)) : read;
}

function isFiniteAutomaton(source: string): boolean {
  if (/^\s*</.test(source)) return /<type>\s*(?:fa|re)\s*</.test(source);
  return (
    !looksLikePushdown(source) &&
    /^[ \t]*(?:final|accept):?[ \t]+(?!->|→|::?=|=|by\b)\S/m.test(source) &&
    !/^[ \t]*stack\b/m.test(source)
  );
}

/** One that leaves its stack alone. */
function asPushdown({ states, arcs }: Machine, alphabet: readonly string[]): string {
  const readsOf = (label: string) =>
    label === ANY_LABEL ? alphabet.map((name) => [name]) : [label === EMPTY_LABEL ? [] : [label]];
  const moves = arcs.flatMap(({ from, to, label }) =>
    readsOf(label).map((read) => ({ from, to, read, pop: [], push: [] })),
  );
  return writePushdown({ states, arcs: moves, bottom: undefined, accepts: 'final' });
}

function compiled({ source, start, includes, settings = {} }: Homework, notation: Notation): ReadHomework {
  const declared = Object.keys(settings).length > 0 ? readSyntax(source, notation, includes, settings).settings : [];
  const own = Object.fromEntries(declared.map(({ name, value }) => [name, value]));
  const { grammar, problems } = readGrammar(source, notation, start, includes, own);
  const diagnostics = locateAll(source, problems);
  if (!grammar) throw new GrammarError(diagnostics);
  // A line of JFLAP's XML means nothing to its author, nor does one of a text that was made here.
  const isPlaced = notation !== 'jflap' && !grammar.syntax.pushdown;
  const told = ({ line, message }: Diagnostic) => (isPlaced ? `Line ${line}: ${message}` : message);
  const warnings = diagnostics.filter(({ severity }) => severity === 'warning');
  return { grammar, notes: [...new Set(warnings.map(told))].slice(0, WARNINGS_TOLD) };
}

/** The terminals that its rules have, and `alphabet` lacks. */
export function strangeTerminals({ terminals }: Grammar, alphabet: ReadonlySet<string>): string[] {
  return terminals.flatMap(({ name, kind }) => (kind === 'stub' || alphabet.has(name) ? [] : name));
}

/** A guess is overruled if that leaves fewer terminals that the reference does not have. */
function inAlphabet(homework: Homework, first: ReadHomework, alphabet: ReadonlySet<string>): ReadHomework {
  let { source } = homework;
  let { grammar } = first;
  const notes = [...first.notes];
  for (const { text, override } of readTextbook(source).guesses.slice(0, MOST_GUESSES_TRIED)) {
    const strange = strangeTerminals(grammar, alphabet).length;
    if (strange === 0) break;
    const amended = applied(source, [overrideEdit(source, override)]);
    const other = readGrammar(amended, 'textbook').grammar;
    if (!other || strangeTerminals(other, alphabet).length >= strange) continue;
    source = amended;
    grammar = other;
    notes.push(`To suit the exercise's terminals, ${text} is read as if the grammar had the line ${override}`);
  }
  return { grammar, notes };
}
