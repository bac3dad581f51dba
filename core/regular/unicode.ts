// Unicode properties as sets of code points. Most come from JavaScript's own tables, and the rest from unicode.json.
import { getOrAdd, lazy } from '../base/collections.ts';
import {
  classOf,
  codeOf,
  complement,
  includes,
  intersection,
  LAST_CODE_POINT,
  normalized,
  type Ranges,
} from './characters.ts';
import TABLE from './unicode.json';

const FIRST_PAIR = 0x10000;
const known = new Map<string, Ranges | null>();
const SHORT_NAMES: Record<string, string> = { blk: 'block', gcb: 'graphemeclusterbreak' };

/** The names of POSIX as Unicode's TS #18 defines them, and some that JavaScript lacks. The keys are in lower case. */
const DERIVED: Record<string, string> = {
  digit: String.raw`\p{Nd}`,
  punct: String.raw`\p{P}`,
  cntrl: String.raw`\p{Cc}`,
  space: String.raw`\p{White_Space}`,
  wspace: String.raw`\p{White_Space}`,
  blank: String.raw`[\p{Zs}\t]`,
  alnum: String.raw`[\p{Alphabetic}\p{Nd}]`,
  xdigit: String.raw`[\p{Hex_Digit}\p{Nd}]`,
  graph: String.raw`[^\p{White_Space}\p{Cc}\p{Cs}\p{Cn}]`,
  print: String.raw`[^\p{Zl}\p{Zp}\p{Cc}\p{Cs}\p{Cn}]`,
  otheridstart: String.raw`(?![\p{L}\p{Nl}])\p{ID_Start}`,
  otheridcontinue: String.raw`(?![\p{ID_Start}\p{Mn}\p{Mc}\p{Nd}\p{Pc}])\p{ID_Continue}`,
};

/** Every code point but the surrogates, in two runs. */
const allCharacters = lazy(() =>
  [
    [0, 0xd7ff],
    [0xe000, LAST_CODE_POINT],
  ].map(([first, last]) => {
    let text = '';
    for (let from = first; from <= last; from += 0x800)
      text += String.fromCodePoint(...Array.from({ length: 0x800 }, (_, step) => from + step));
    return text;
  }),
);

/** As in `\p{name}`. Case, hyphens and underscores in a name are free. */
export function propertyRanges(name: string): Ranges | undefined {
  return getOrAdd(known, name, () => fromTable(name) ?? fromJavaScript(name) ?? null) ?? undefined;
}

function fromTable(name: string): Ranges | undefined {
  const loose = name.toLowerCase().replace(/[\s_-]/g, '');
  const key = loose.replace(/^\w+(?==)/, (short) => SHORT_NAMES[short] ?? short).replace(/^in(?!.*=)/, 'block=');
  if (key.startsWith('emojipresentation=')) {
    const [emoji = [], pictured = []] = ['Emoji', 'Emoji_Presentation'].map(propertyRanges);
    const byValue = {
      emojidefault: pictured,
      textdefault: intersection(emoji, complement(pictured)),
      text: complement(emoji),
    };
    return (byValue as Record<string, Ranges | undefined>)[key.split('=')[1]];
  }
  if (Object.hasOwn(DERIVED, key)) return rangesMatching(DERIVED[key], 'u');
  if (!Object.hasOwn(TABLE, key)) return undefined;
  const ranges = (TABLE as Record<string, string>)[key]
    .split(' ')
    .map((range) => range.split('-').map((hex) => parseInt(hex, 16)));
  return normalized(ranges.map(([first, last = first]) => [first, last]));
}

function fromJavaScript(name: string): Ranges | undefined {
  const titled = name
    .toLowerCase()
    .replace(/[\s-]/g, '_')
    .replace(/(?<![a-z])(?:x?id(?=_)|ascii|[a-z])/g, (initial) => initial.toUpperCase());
  for (const spelling of [name, titled, `Script=${titled}`]) {
    try {
      return rangesMatching(`\\p{${spelling}}`, 'u');
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
  return undefined;
}

/**
 * The characters that a class of JavaScript's matches. Without the flag u it reads UTF-16 units, and one that has the
 * surrogates is taken to have the characters that they make.
 */
export function rangesMatching(source: string, flags: string): Ranges {
  // The runs are short, since the matcher keeps a step for each character of one.
  const pattern = new RegExp(`(?:${source}){1,4096}`, `${flags}g`);
  const isUnicode = flags.includes('u');
  const [low, high] = allCharacters();
  const texts = [low, isUnicode ? high : high.slice(0, FIRST_PAIR - 0xe000)];
  const runs = texts.flatMap((text) => text.match(pattern) ?? []);
  const ranges = runs.map((run): [number, number] => [codeOf(run), codeOf([...run.slice(-2)].pop() ?? '')]);
  if (pattern.test('\ud800')) ranges.push([0xd800, 0xdfff], [FIRST_PAIR, isUnicode ? 0 : LAST_CODE_POINT]);
  return normalized(ranges);
}

const USUAL_PROPERTIES = 'ID_Continue XID_Continue ID_Start XID_Start Alphabetic L Lu Ll Lo Lm M Mn Mc N Nd P S'.split(
  ' ',
);
const MANY_RANGES = 30;

/** As `classOf`, but a large set is written with the properties that it holds whole. */
export function shortClassOf(ranges: Ranges): string {
  const isNegated = includes(ranges, LAST_CODE_POINT) && includes(ranges, 0);
  let rest = isNegated ? complement(ranges) : ranges;
  let names = '';
  const outside = complement(rest);
  for (const name of USUAL_PROPERTIES) {
    const own = rest.length > MANY_RANGES ? propertyRanges(name) : undefined;
    if (own && intersection(own, outside).length === 0 && intersection(own, rest).length > 0) {
      rest = intersection(rest, complement(own));
      names = `${names}\\p{${name}}`;
    }
  }
  return names ? `[${isNegated ? '^' : ''}${names}${classOf(rest).slice(1)}` : classOf(ranges);
}
