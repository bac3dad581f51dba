// Short JSON texts, and the same as other programs and people write them.
import type { Random } from '../../core/base/random.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { caseOf, isValid, seededCase, type Case } from '../../core/language/learning/slips.ts';

const LINES = { least: 4, most: 30 };
const CONSTANTS: Record<string, string> = { true: 'True', false: 'False', null: 'None' };

const FORMATS: ((text: string) => string)[] = [
  (text) => text.replaceAll('"', "'").replace(/\b(?:true|false|null)\b(?=\s*[,\]}])/g, (word) => CONSTANTS[word]),
  (text) => text.replace(/"(\w+)":/g, '$1:'),
  (text) => text.replace(/"(\w+)":/, '$1:'),
  (text) => text.replace(/(?<=: )"([a-z][\w ./-]*)"/i, '$1'),
  (text) => text.replace(/(?<=: )"([^"'\\]*)"/, "'$1'"),
  (text) => text.replace(/(?<=: )"([^"\\]*)"/, '“$1”'),
  (text) => text.replace(/(?<=[^\s[{])(?=\s*[\]}](?:\s*[,\]}]|\s*$))/g, ','),
  (text) => text.replace(/(?<=["\d\]}el])(?=\s*[\]}]\s*(?:[,\]}]|$))/, ','),
  (text) => text.replace(/(?<=: "[^"\\]* )(?=\w)/, '" + "'),
  (text) => text.replace(/,\n/, ', // as before\n'),
  (text) => `\`\`\`json\n${text}\n\`\`\`\n`,
  (text) => `Here is the result:\n${text}\nTell me if it helps.`,
];

/** A few of the short objects and arrays in a text: as they are, on one line, and now and then with no spaces. */
export function shortObjectsIn(text: string, random: Random): string[] {
  const objectsIn = (value: unknown): string[] => {
    if (typeof value !== 'object' || value === null) return [];
    const written = `${JSON.stringify(value, null, 2)}\n`;
    const lines = written.split('\n').length;
    return lines > LINES.least && lines <= LINES.most ? [written] : Object.values(value).flatMap(objectsIn);
  };
  const objects = objectsIn(JSON.parse(text.replace(/^\uFEFF/, '')));
  if (objects.length === 0) return [];
  return [
    random.pick(objects),
    random.pick(objects).replace(/,\n */g, ', ').replace(/\n */g, ''),
    ...(random.chance(0.3) ? [JSON.stringify(JSON.parse(random.pick(objects)))] : []),
  ];
}

/** One in four has a slip too. */
export function foreignCase(grammar: Grammar, valid: string, random: Random): Case | undefined {
  const own = random.chance(0.25) ? seededCase(grammar, valid, random) : caseOf(grammar, valid, valid);
  const broken = own && random.pick(FORMATS)(own.broken);
  return own && broken && broken !== own.broken && isValid(grammar, broken) === false ? { ...own, broken } : undefined;
}
