// A regular expression of Python's, as JavaScript writes it under the flag u. Rust's are near enough to be read so too.
import { caseless, classOf, codeOf, escaped, rangesOf, single, unescaped } from '../../regular/characters.ts';

const CHARACTER = String.raw`\\(?:x\{[\da-fA-F]+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|0[0-7]{0,2}|[0-7]{3}|[pP]\{[^}]*\}|[^])|[^]`;
const PART = new RegExp(
  String.raw`\[\^?\]?(?:[^\]\\]|\\[^])*\]|\(\?P?<\w+>|\(\?P=\w+\)|\(\?#[^)]*\)|\(\?[aiLmsux]*(?:-[imsx]+)?[:)]|\(\?(?:<?[=!])|\{(?:\d+,?\d*|,\d*)\}|${CHARACTER}`,
  'gu',
);

/** The members of `\d`, `\s` and `\w`, in Unicode and under the flag a. */
const CLASSES: Record<string, [string, string] | undefined> = {
  d: [String.raw`\p{Nd}`, '0-9'],
  s: [String.raw`\p{White_Space}\u001c-\u001f`, String.raw`\t-\r `],
  w: [String.raw`\p{L}\p{N}_`, 'a-zA-Z0-9_'],
};

const membersOf = (escape: string, flags: string) =>
  /^\\p\{/i.test(escape)
    ? escape
    : escape.length === 2 && escape[0] === '\\'
      ? CLASSES[escape[1].toLowerCase()]?.[Number(flags.includes('a'))]
      : undefined;
const isNegation = (escape: string) => /^\\[DSW]$/.test(escape);
const characterOf = (written: string) =>
  written.startsWith('\\x{') ? String.fromCodePoint(parseInt(written.slice(3), 16)) : unescaped(written);

export function fromPython(source: string, written: string): string {
  const flags = [written];
  let isInComment = false;
  return source.replace(PART, (part) => {
    const own = flags[flags.length - 1];
    if (own.includes('x') && (isInComment || /^[\s#]/.test(part)))
      return ((isInComment = (isInComment || part === '#') && !part.includes('\n')), '');
    const [, on, off = '', end] = /^\(\?([aiLmsux]*)(?:-([imsx]+))?([:)])$/.exec(part) ?? [];
    if (end) {
      flags[flags.length - Number(end === ')')] = [...own, ...on].filter((flag) => !off.includes(flag)).join('');
      return end === ':' ? '(?:' : '';
    }
    if (part.startsWith('(?#')) return '';
    if (part.startsWith('(?P=')) return `\\k<${part.slice(4, -1)}>`;
    if (part.startsWith('(')) return (flags.push(own), part.replace('?P', '?'));
    if (part === ')' && flags.length > 1) flags.pop();
    if (part.length > 1 && part.startsWith('[')) return fromClass(part, own);
    return /^(?:[)|*+?]|\{.+|\\[1-9])$/.test(part) ? part.replace('{,', '{0,') : fromAtom(part, own);
  });
}

function fromAtom(part: string, flags: string): string {
  const members = membersOf(part, flags);
  const word = `[${membersOf('\\w', flags)}]`;
  const isMultiline = flags.includes('m');
  if (members) return `[${isNegation(part) ? '^' : ''}${members}]`;
  const special: Record<string, string | undefined> = {
    '.': flags.includes('s') ? '[^]' : '[^\\n]',
    '^': isMultiline ? '(?<![^\\n])' : '^',
    $: isMultiline ? '(?![^\\n])' : '(?=\\n?$)',
    '\\A': '^',
    '\\Z': '$',
    '\\z': '$',
    '\\b': `(?:(?<=${word})(?!${word})|(?<!${word})(?=${word}))`,
    '\\B': `(?:(?<=${word})(?=${word})|(?<!${word})(?!${word}))`,
  };
  const character = characterOf(part);
  const cases = single(character, flags.includes('i'));
  return special[part] ?? (cases.length > 1 ? classOf(cases) : escaped(codeOf(character)));
}

/** A class of JavaScript's cannot hold a negated one, so `[^\W\d]` is written with a lookahead. */
function fromClass(part: string, flags: string): string {
  const members = part.replace(/^\[\^?|\]$/g, '').match(new RegExp(CHARACTER, 'gu')) ?? [];
  const listed = rangesOf(
    members.flatMap((each) => (membersOf(each, flags) ? [] : [each === '-' ? undefined : codeOf(characterOf(each))])),
  );
  const ranges = (flags.includes('i') ? caseless(listed) : listed).map(
    ([first, last]) => escaped(first, true) + (last > first ? `-${escaped(last, true)}` : ''),
  );
  const inside = [
    ...ranges,
    ...members.flatMap((each) => (isNegation(each) ? [] : (membersOf(each, flags) ?? []))),
  ].join('');
  const outside = members.filter(isNegation).map((each) => membersOf(each, flags));
  if (outside.length === 0) return `[${part[1] === '^' ? '^' : ''}${inside}]`;
  if (part[1] !== '^') return `(?:${[`[${inside}]`, ...outside.map((each) => `[^${each}]`)].join('|')})`;
  return `(?:(?![${inside}])${outside.map((each, at) => (at + 1 < outside.length ? `(?=[${each}])` : `[${each}]`)).join('')})`;
}
