// What a lexer rule's commands and actions do. An action that only calls the runtime is read as those commands.
import type { LexerRule } from '../../grammar/lexer-rules.ts';
import { withoutProse } from '../importing/stand-ins.ts';
import { FIRST_MODE, type AntlrAlternative, type Command } from './reader.ts';

export interface Effects extends Pick<LexerRule, 'fate' | 'changes'> {
  type: string;
  /** The parser reads only the default one. */
  channel: 'default' | 'hidden' | 'own';
  /** Whether it has code that could do anything. */
  hasCode: boolean;
}

const CALLS: Record<string, string | undefined> = {
  skip: 'skip',
  more: 'more',
  popmode: 'popMode',
  pushmode: 'pushMode',
  mode: 'mode',
  setmode: 'mode',
  type: 'type',
  settype: 'type',
  channel: 'channel',
  setchannel: 'channel',
};
/** A count or a flag matters only through a predicate, which is doubted by itself. */
const HARMLESS =
  /^$|^[\w.]+\s*(?:\+\+|--|[-+]?=\s*[\w.-]+)$|^(?:setText|print|System\.(?:out|err)\.\w+|console\.\w+)\(/i;

/** Gives undefined if the code does more than commands can. */
function commandsIn(code: string): Command[] | undefined {
  const commands: Command[] = [];
  for (const written of withoutProse(code).slice(1, -1).split(/[;\n]/)) {
    const statement = written.trim().replace(/^(?:this|self)(?:\.|->)/, '');
    const [, verb = '', called, assigned] = /^[_$]?(\w+)\s*(?:\(\s*([\w.]*)\s*\)|=\s*([\w.]+))$/.exec(statement) ?? [];
    const name = CALLS[verb.toLowerCase()];
    if (name) commands.push({ name, argument: (called ?? assigned).replace(/.*\./, '') });
    else if (!HARMLESS.test(statement)) return undefined;
  }
  return commands;
}

function channelOf(name: string): Effects['channel'] {
  if (/^(?:DEFAULT_(?:TOKEN_)?CHANNEL|0)$/.test(name)) return 'default';
  return /^(?:HIDDEN(?:_CHANNEL)?|1)$/i.test(name) ? 'hidden' : 'own';
}

/** `modes` are in the order of their numbers. */
export function effectsOf(rule: string, { commands, actions }: AntlrAlternative, modes: readonly string[]): Effects {
  const effects: Effects = { fate: 'token', changes: [], type: rule, channel: 'default', hasCode: false };
  const called = actions.flatMap(({ text, isNested }) => {
    const own = commandsIn(text);
    effects.hasCode ||= !own || (isNested && own.length > 0);
    return (!isNested && own) || [];
  });
  for (const { name: written, argument = FIRST_MODE } of [...called, ...commands]) {
    const name = CALLS[written.toLowerCase()];
    const mode = modes[Number(argument)] ?? argument;
    if (name === 'skip' || name === 'more') effects.fate = name;
    else if (name === 'type') {
      effects.fate = argument === 'EOF' ? 'end' : 'token';
      effects.type = argument;
    } else if (name === 'channel') effects.channel = channelOf(argument);
    else if (name === 'popMode') effects.changes.push({ kind: 'pop' });
    else if (name === 'mode' || name === 'pushMode')
      effects.changes.push({ kind: name === 'mode' ? 'set' : 'push', mode });
    else effects.hasCode = true;
  }
  return effects;
}
