// Searches for a text that a rule of a lexer wins.
import type { Lexicon } from '../grammar/grammar.ts';
import type { Lexer } from '../grammar/lexer-rules.ts';
import { END, stateAfter, type DfaState } from '../regular/dfa.ts';
import { guessesAt, READABLE } from '../regular/samples.ts';
import { Matches, type Allows } from './matches.ts';
import { policyFor } from './policies/index.ts';
import { automatonOf } from './rule-automaton.ts';

export interface Trial {
  won?: string;
  /** Texts that it matches, each with the rule that takes it. */
  lost: { text: string; winner: number }[];
  /** Whether every text was covered. */
  isProof: boolean;
}

const MOST_STATES_TRIED = 3_000;

/** A regular expression may look around, and its sets cannot be listed cheaply, so it is only sampled. */
export function trialOf({ lexer, isContextual }: Lexicon, rule: number): Trial {
  const isSampled = lexer.tool !== 'antlr' && lexer.tool !== 'flex';
  return isSampled ? bySamples(lexer, rule, isContextual || lexer.tool === 'lark') : byStates(lexer, rule);
}

/** Where the parser picks a rule's rivals, only keywords and skips are sure to be among them. */
function bySamples(lexer: Lexer, rule: number, isPicked: boolean): Trial {
  const { rules } = lexer;
  const isRival: Allows = (other) =>
    other === rule || rules[other].keyword !== undefined || rules[other].fate === 'skip';
  const lost: Trial['lost'] = [];
  for (const text of guessesAt(rules[rule].pattern)) {
    const matches = new Matches(lexer, text);
    if (text === '' || matches.endOf(rule, 0) < text.length) continue;
    const winner = policyFor(matches).choose(0, rules[rule].modes[0], isPicked ? isRival : undefined)?.rule;
    if (winner === rule) return { won: text, lost, isProof: false };
    if (winner !== undefined) lost.push({ text, winner });
  }
  return { lost, isProof: false };
}

/** Goes breadth first through the states in which the rule is alive. Readable characters are tried first. */
function byStates(lexer: Lexer, rule: number): Trial {
  const { modes, startsLine = false, changes } = lexer.rules[rule];
  const automaton = automatonOf(lexer);
  const { dfa } = automaton;
  const owner = automaton.owners[rule];
  const lost: Trial['lost'] = [];
  for (const codesAt of [() => READABLE.map((each) => each.charCodeAt(0)), boundariesOf]) {
    const texts = new Map(modes.map((mode) => [automaton.startsOf(mode)[Number(startsLine)].whole, '']));
    for (const [state, text] of texts) {
      if (texts.size > MOST_STATES_TRIED) return { lost, isProof: false };
      const own = state.threads.filter((thread) => thread.owner === owner);
      // A rule with a predicate may always give way.
      const winner = state.accepts.find((each) => each.rule === rule || each.guard === undefined)?.rule;
      if (winner === rule && (text !== '' || changes.length > 0)) return { won: text, lost, isProof: true };
      if (winner !== undefined && text !== '' && state.accepts.some((each) => each.rule === rule))
        lost.push({ text, winner });
      for (const code of [...codesAt(state), END]) {
        if (!own.some((thread) => stateAfter(thread.state, code))) continue;
        const next = dfa.afterCharacter(state, code);
        if (!texts.has(next)) texts.set(next, code === END ? text : text + String.fromCodePoint(code));
      }
    }
  }
  return { lost, isProof: true };
}

/** One code point of each stretch that the state's threads treat alike. */
function boundariesOf({ threads }: DfaState): Set<number> {
  const sets = new Set(threads.flatMap(({ state }) => (state.kind === 'read' ? [state.set.named] : [])));
  return new Set(
    [...sets].flatMap((ranges) => ranges.flatMap(([first, last]) => [first, Math.min(last + 1, END - 1)])),
  );
}
