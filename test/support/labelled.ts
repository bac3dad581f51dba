// Broken texts whose right results are model-labelled.
import { readFileSync } from 'node:fs';
import { jsonValueOf } from '../../bench/broken-files.ts';
import { builtinLanguage } from '../../node/library.ts';

/** Each has `language`, `kind` and `broken`. It has `fixed` if one repair is right, and `valid` if none is needed. */
export function casesIn(...names) {
  return names.flatMap((name) =>
    readFileSync(`test/fixtures/${name}.jsonl`, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
}

/** JSON counts by its value. Elsewhere the blanks outside strings do not count, and nor do the case of a formula's words and the kind of Python's quotes. */
function meaningOf(language, text) {
  if (language === 'json') return jsonValueOf(text);
  const plain = (string) =>
    language === 'python' ? string.replace(/\\?["']/g, '"') : string.replace(/^\w+$/, (word) => word.toUpperCase());
  return builtinLanguage(language)
    .tokens(text)
    .tokens.flatMap(({ name, text: own }) => (own.trim() ? plain(own) : name))
    .join(' ');
}

export function isRight({ language, fixed }, text) {
  return fixed !== undefined && meaningOf(language, text) === meaningOf(language, fixed);
}

/** Whether `fix --sure` changes the text into something that was not meant. */
export async function isHarmed(labelled) {
  const { text } = await builtinLanguage(labelled.language).fix(labelled.broken, { sure: true });
  return text !== labelled.broken && !isRight(labelled, text);
}
