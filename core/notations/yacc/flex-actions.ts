// What a flex action does, as far as that can be told without running it.
import { reachable } from '../../base/collections.ts';
import { enforceLimit } from '../../base/limits.ts';
import type { LexerRule, ModeChange } from '../../grammar/lexer-rules.ts';
import { unescaped } from '../../regular/characters.ts';
import { nested } from '../importing/cursor.ts';
import { withoutProse } from '../importing/stand-ins.ts';
import { FIRST_CONDITION } from './flex-reader.ts';

export interface Outcome extends Pick<LexerRule, 'fate' | 'changes' | 'kept'> {
  /** The tokens that it may return, a character's in quotes. */
  returns: string[];
  /** Whether it returns only on some condition, and otherwise skips the match. */
  maySkip: boolean;
  /** Whether it reads or gives back characters itself. */
  readsOn: boolean;
  /** Whether a condition decides what it returns, or its mode. */
  isConditional: boolean;
}

const CONDITIONAL = /^(?:if|else|switch|while|for|do)\b/;
const GIVES_UP = /\b(?:exit|abort|\w*yyerror|YY_FATAL_ERROR|throw)\b/;
const CHARACTER = /^[(\s]*(?:\(\w[\w\s]*\))?\s*(?:\*\s*yytext|yytext\s*\[\s*0\s*\])/;
const END = /^\(?(?:0|EOF|YY_NULL|[\w:]*YYEOF(?:\s*\(.*\))?)\)?$/;
/** Bison's own tokens for what the lexer cannot read. */
const ERROR = /^[\w:]*YY(?:UNDEF|error)\b/;
const CALL = /^(\w+)\s*\(([^]*)\)$/;
const ARGUMENT = /(?:'.'|\([^()]*\)|[^,])+/g;
const VALUE = "((?:';'|[^;])*)";
const braces = nested('{', '}');
const brackets = nested('(', ')');

/** Those at the top of a block. One that is conditional is whole. */
function statementsIn(code: string, depth = 0): string[] {
  enforceLimit('grammarNesting', depth);
  const statements: string[] = [];
  for (let from = 0, at = 0; at <= code.length; at++) {
    if (code[at] === "'") at += (/^'(?:\\.[^']*|.)'/.exec(code.slice(at, at + 8))?.[0].length ?? 1) - 1;
    else if (code[at] === '(' || code[at] === '{')
      at = ((code[at] === '(' ? brackets : braces)(code, at, []) as number) - 1;
    if (at < code.length && code[at] !== ';' && code[at] !== '}') continue;
    const statement = code
      .slice(from, (from = at + 1))
      .trim()
      .replace(/^do\s*(\{[^]*\})$/, '$1');
    statements.push(...(/^\{[^]*\}$/.test(statement) ? statementsIn(statement.slice(1, -1), depth + 1) : [statement]));
  }
  return statements;
}

export class FlexActions {
  private readonly macros = new Map<string, { parameters: string[]; body: string }>();
  private readonly functions = new Map<string, { parameters: string[]; body: string }>();

  /** `tokenNamed` gives the grammar's name for an identifier, if that is a token. */
  constructor(
    written: string,
    private readonly conditions: readonly string[],
    private readonly tokenNamed: (identifier: string) => string | undefined,
  ) {
    const code = withoutProse(written).replace(/\\\r?\n/g, ' ');
    for (const [, name, parameters = '', body] of code.matchAll(
      /^[ \t]*#[ \t]*define[ \t]+(\w+)(?:\(([^)]*)\))?(.*)/gm,
    ))
      if (tokenNamed(name) === undefined && !name.startsWith('YY_'))
        this.macros.set(name, { parameters: parameters.match(/\w+/g) ?? [], body });
    for (const { 0: head, 1: name, 2: declared, index } of code.matchAll(
      /\b(?!(?:if|while|for|switch)\b)(\w+)\s*\(([^(){};]*)\)\s*(?=\{)/g,
    ))
      this.functions.set(name, {
        parameters: declared.match(/\w+(?=[\s[\]]*(?:,|$))/g) ?? [],
        body: code.slice(index + head.length, braces(code, index + head.length, [])),
      });
  }

  outcomeOf(action: string): Outcome {
    const code = this.expanded(withoutProse(action));
    const statements = statementsIn(code);
    const last = statements.findIndex((each) => /^(?:return|yyterminate)\b/.test(each));
    const reached = last < 0 ? statements : statements.slice(0, last + 1);
    const [sure, unsure] = [false, true].map((is) => reached.filter((each) => CONDITIONAL.test(each) === is).join(' '));
    const called = (code.match(/\w+(?=\s*\()/g) ?? []).map((name) => this.functions.get(name)?.body ?? '').join(' ');

    const written = returnedIn(sure + unsure);
    const values = written.flatMap((value) => this.valuesOf(value));
    const returns = [...new Set(values.flatMap((value) => this.tokensIn(value)))];
    const isEnd = returns.length === 0 && (written.some((each) => END.test(each)) || /\byyterminate\b/.test(sure));
    // A function that is not in the file is taken to give back the character that it is handed.
    const isHanded = returns.length === 0 && values.flatMap(argumentsOf).some((each) => CHARACTER.test(each));
    const isCharacter = isHanded || values.some((each) => CHARACTER.test(each));
    const refuses = last < 0 ? GIVES_UP.test(sure) : written.every((each) => ERROR.test(each));
    const skips = /\byymore\b/.test(sure) ? 'more' : 'skip';
    const fate = isCharacter ? 'character' : isEnd ? 'end' : values.length > 0 || refuses ? 'token' : skips;

    const less = /\byyless\s*\(\s*(?:(\d+)|yyleng\s*(-\s*\d+))\s*\)/.exec(sure);
    const [changes, others] = [sure, unsure + called].map((each) => this.changesIn(each));
    return {
      fate,
      returns,
      changes: changes.length > 0 ? changes : others.slice(-1),
      kept: less ? Number((less[1] ?? less[2]).replace(/\s/g, '')) : undefined,
      maySkip: values.length > 0 && last < 0 && !/\belse\s*\{?[^{}]*\breturn\b[^{}]*\}?$/.test(unsure),
      readsOn: /\b(?:(?:yy)?input|unput|yyless|REJECT)\b/.test(code.replace(less?.[0] ?? '', '') + called),
      isConditional:
        isHanded ||
        others.length > 0 ||
        returnedIn(unsure).length > 0 ||
        returns.length > 1 ||
        (fate === 'token' && !refuses && returns.length === 0),
    };
  }

  private expanded(code: string, depth = 0): string {
    return code.replace(
      /\b(\w+)\b(?:\s*\(((?:'.'|[^()]|\([^()]*\))*)\))?/g,
      (whole, name: string, given: string | undefined) => {
        const macro = depth < 3 ? this.macros.get(name) : undefined;
        if (!macro) return given === undefined ? whole : `${name}(${this.expanded(given, depth + 1)})`;
        const values = given?.match(ARGUMENT) ?? [];
        const body = macro.body.replace(/\w+/g, (word) => values[macro.parameters.indexOf(word)]?.trim() ?? word);
        return this.expanded(body.replace(/\s*##\s*/g, ''), depth + 1);
      },
    );
  }

  /** For a call that names no token: what its function may return, through its parameters and its variables. */
  private valuesOf(value: string): string[] {
    const called = this.functions.get(/\w+(?=\s*\()/.exec(value)?.[0] ?? '');
    if (!called || this.tokensIn(value).length > 0) return [value];
    const { parameters, body } = called;
    const sourcesOf = (name: string) => {
      const assignments = /^\w+$/.test(name)
        ? body.matchAll(new RegExp(String.raw`\b${name}\s*=(?!=)${VALUE}`, 'g'))
        : [];
      const assigned = Array.from(assignments, ([, each]) => each.trim().replace(/^(?:\w+\s*=(?!=)\s*)*/, ''));
      return [...assigned, ...argumentsOf(value).filter((_, at) => parameters[at] === name)];
    };
    const all = [
      ...reachable(
        returnedIn(body).map((each) => each.replace(/^\((\w+)\)$/, '$1')),
        sourcesOf,
      ),
    ];
    return all.length > 0 ? all : [value];
  }

  private tokensIn(value: string): string[] {
    return (value.replace(/^[^?']*\?/, '').match(/'(?:\\[^']+|\\'|[^'])'|\w+/g) ?? []).flatMap((word) =>
      word.startsWith("'") ? `'${unescaped(word.slice(1, -1))}'` : (this.tokenNamed(word) ?? []),
    );
  }

  private changesIn(code: string): ModeChange[] {
    return Array.from(
      code.matchAll(/\b(BEGIN|yy_push_state|yy_pop_state)\b[\s(]*(\w*)/g),
      ([, verb, name]): ModeChange => {
        const mode = this.conditions.includes(name) ? name : FIRST_CONDITION;
        return verb === 'yy_pop_state' ? { kind: 'pop' } : { kind: verb === 'BEGIN' ? 'set' : 'push', mode };
      },
    );
  }
}

function argumentsOf(call: string): string[] {
  return (CALL.exec(call)?.[2].match(ARGUMENT) ?? []).map((each) => each.trim());
}

function returnedIn(code: string): string[] {
  return Array.from(code.matchAll(new RegExp(String.raw`\breturn\b${VALUE}`, 'g')), ([, value]) => value.trim());
}
