// The lexer of grmtools. Each line is a regular expression, and then a token's name in quotes, or ; to skip.
import { linesOf } from '../../base/text.ts';
import type { LexerRule, ModeChange } from '../../grammar/lexer-rules.ts';
import { fail } from '../../grammar/failure.ts';
import { fromPython } from '../lark/python-pattern.ts';
import { FIRST_CONDITION } from './flex-reader.ts';

export interface LrlexRule extends Pick<LexerRule, 'name' | 'body' | 'modes' | 'changes'> {
  token?: string;
}

const RULE = /^(?:<([\w,\s]+)>)?(.*?\S)[ \t]+(?:<([-+]?)(\w+)>)?(?:;|"(\S*)"|'(\S*)')$/;

function sectionsOf(source: string) {
  const lines = linesOf(source).map((span) => ({
    span,
    text: source
      .slice(span.from, span.to)
      .replace(/^\uFEFF/, '')
      .trimEnd(),
  }));
  const [first, second = lines.length] = lines.flatMap(({ text }, at) => (text === '%%' ? at : []));
  return { head: lines.slice(0, first), rules: lines.slice(first + 1, second).filter(({ text }) => text !== '') };
}

/** No action of flex's is a bare string. */
export function isLrlex(source: string): boolean {
  const { rules } = sectionsOf(source);
  return (
    2 * rules.filter(({ text }) => /\s(?:<[-+]?\w+>)?(?:"\S+"|'\S+')$/.test(text)).length >
    rules.filter(({ text }) => !/\s;$/.test(text)).length
  );
}

export function readLrlex(source: string): LrlexRule[] {
  const { head, rules } = sectionsOf(source);
  const inclusive = [
    FIRST_CONDITION,
    ...head.flatMap(({ text }) => (/^%s/i.test(text) ? text.split(/\s+/).slice(1) : [])),
  ];
  const options = head.map(({ text }) => text).join(' ');
  const flags = `${/!multi_line/.test(options) ? '' : 'm'}${/!dot_matches_new_line/.test(options) ? '' : 's'}${/(?<!!)case_insensitive/.test(options) ? 'i' : ''}`;
  return rules.flatMap(({ text, span }) => {
    const match = RULE.exec(text);
    if (!match)
      return text.startsWith('//') ? [] : fail(span, 'This line is no rule', 'A rule looks like: [0-9]+ "NUMBER"');
    const [, conditions, pattern, verb, mode, double, single] = match;
    const changes: ModeChange[] = !mode ? [] : [verb === '-' ? { kind: 'pop' } : { kind: verb ? 'push' : 'set', mode }];
    const body = { kind: 'regex', text: fromPython(pattern, flags), flags: 'u', span } as const;
    const token = double ?? single;
    return {
      name: { text: token ?? pattern, span },
      body,
      modes: conditions?.trim().split(/\s*,\s*/) ?? inclusive,
      changes,
      token,
    };
  });
}
