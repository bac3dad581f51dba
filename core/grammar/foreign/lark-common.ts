// What `%import common.NAME` gives, as patterns.
const INT = '\\d+';
const DECIMAL = `(?:${INT}\\.\\d*|\\.${INT})`;
const EXPONENT = `[eE][+-]?${INT}`;
const FLOAT = `(?:${DECIMAL}(?:${EXPONENT})?|${INT}${EXPONENT})`;
const NUMBER = `(?:${FLOAT}|${INT})`;

export const LARK_COMMON = new Map(
  Object.entries({
    DIGIT: '\\d',
    HEXDIGIT: '[\\da-fA-F]',
    INT,
    SIGNED_INT: `[+-]?${INT}`,
    DECIMAL,
    FLOAT,
    SIGNED_FLOAT: `[+-]?${FLOAT}`,
    NUMBER,
    SIGNED_NUMBER: `[+-]?${NUMBER}`,
    ESCAPED_STRING: String.raw`"(?:[^"\\\n]|\\.)*"`,
    LCASE_LETTER: '[a-z]',
    UCASE_LETTER: '[A-Z]',
    LETTER: '[a-zA-Z]',
    WORD: '[a-zA-Z]+',
    CNAME: '[a-zA-Z_]\\w*',
    WS_INLINE: '[ \\t]+',
    WS: '[ \\t\\f\\r\\n]+',
    CR: '\\r',
    LF: '\\n',
    NEWLINE: '(?:\\r?\\n)+',
    SH_COMMENT: '#[^\\n]*',
    CPP_COMMENT: '\\/\\/[^\\n]*',
    C_COMMENT: '\\/\\*[^]*?\\*\\/',
    SQL_COMMENT: '--[^\\n]*',
  }),
);

const PYTHON_PART =
  /\\U[\da-fA-F]{8}|\\[^]|\[\^?\]?(?:[^\]\\]|\\[^])*\]|\(\?P<|\(\?P=\w+\)|\(\?#[^)]*\)|\(\?[aimsux]+[:)]|\{,|\{(?=[\p{L}_])|#.*|[^]/gu;
const SAME_THING: Record<string, string> = {
  '(?P<': '(?<',
  '{,': '{0,',
  '{': '\\{',
  '\\A': '^',
  '\\Z': '$',
  '\n': '\\n',
  '/': '\\/',
};

/** A regular expression of Python's, as JavaScript writes it. */
export function fromPython(source: string, written: string): { text: string; flags: string } {
  const flags = written + (source.match(/(?<=\(\?)[aimsux]+(?=[:)])/g) ?? []).join('');
  const convert = (text: string): string =>
    text.replace(PYTHON_PART, (part) => {
      if (flags.includes('x') && /^[\s#]/.test(part)) return '';
      if (part.startsWith('#')) return `#${convert(part.slice(1))}`;
      if (part.startsWith('(?P=')) return `\\k<${part.slice(4, -1)}>`;
      if (/^\(\?[#aimsux]/.test(part)) return part.endsWith(':') ? '(?:' : '';
      if (part.startsWith('\\U')) return `\\u{${part.slice(2)}}`;
      if (part.startsWith('[')) return part.replace(/^(\[\^?)\]/, '$1\\]').replace(/\\U([\da-fA-F]{8})/g, '\\u{$1}');
      if (part === '.') return flags.includes('s') ? '[^]' : '[^\\n]';
      if (flags.includes('m') && '^$'.includes(part)) return part === '^' ? '(?<![^\\n])' : '(?![^\\n])';
      return SAME_THING[part] ?? part;
    });
  return { text: convert(source), flags: flags.includes('i') ? 'i' : '' };
}
