// Against Lark, in the Python that PYTHON names.
import { execFileSync } from 'node:child_process';
import type { Random } from '../../core/base/random.ts';
import { LETTERS, randomPattern, randomRules, several, textsOver } from './random-grammars.ts';
import { REFUSED, verdictOn, type Trial, type Trials } from './trial.ts';

const STYLE = { atoms: ['a', 'b', 'c', 'ab', '[ab]', '[^a ]', '\\w'], marks: ['?', '*', '+', '+?'], space: '' };

/** A grammar with a conflict is passed over, since Lark's LALR parser then takes less than the rules allow. */
const JUDGE = `
import json, logging, sys, lark
source, parser, texts = json.load(sys.stdin)
class Conflicts(logging.Handler):
    def emit(self, record):
        if "conflict" in record.getMessage(): raise lark.GrammarError()
lark.logger.handlers, lark.logger.level = [Conflicts()], logging.DEBUG
def verdict(text):
    try: return judge.parse(text) and "valid"
    except lark.UnexpectedInput: return "${REFUSED}"
try: judge = lark.Lark(source, parser=parser, debug=parser == "lalr")
except lark.GrammarError: print("null")
else: print(json.dumps([verdict(text) for text in texts]))`;

function trialOf(random: Random, parser: string, lexer: string): Trial {
  const bodyOf = () =>
    random.below(3) === 0 ? random.pick(['"a"', '"ab"', '"bc"', '"c"i']) : `/${randomPattern(random, STYLE, 1)}/`;
  const bodies = [...new Set(several(3, bodyOf))];
  const rules = randomRules(random, [...bodies.map((_, at) => `T${at}`), '"b"']);
  const source = [
    'start: top',
    ...rules.map(([name, sides]) => `${name}: ${sides.map((side) => side.join(' ')).join(' | ')}`),
    ...bodies.map((body, at) => `T${at}${random.pick(['', '', '.2'])}: ${body}`),
    '%ignore " "',
  ].join('\n');
  const texts = textsOver(random, [...LETTERS, ...LETTERS, ' ', 'é', 'C']);
  const theirs = () => {
    const input = JSON.stringify([source, parser, texts]);
    return (
      (JSON.parse(execFileSync(process.env.PYTHON ?? 'python3', ['-c', JUDGE], { input, encoding: 'utf8' })) as
        string[] | null) ?? undefined
    );
  };
  return { files: { 'a.lark': source }, settings: { lexer }, texts, theirs, ours: verdictOn };
}

export const LARK_TRIALS: Trials = {
  'Lark: LALR': (random) => trialOf(random, 'lalr', 'contextual'),
  'Lark: Earley': (random) => trialOf(random, 'earley', 'dynamic'),
};
