// The terminals that come with Lark, as patterns of our own.
const INT = '\\d+';
const DECIMAL = `(?:${INT}\\.\\d*|\\.${INT})`;
const EXPONENT = `[eE][+-]?${INT}`;
const FLOAT = `(?:${DECIMAL}(?:${EXPONENT})?|${INT}${EXPONENT})`;
const NUMBER = `(?:${FLOAT}|${INT})`;

/** Each has the length of Lark's own pattern, by which Lark orders terminals that tie otherwise. */
export const LIBRARY = new Map<string, [pattern: string, length: number]>(
  Object.entries({
    'common.DIGIT': ['\\d', 5],
    'common.HEXDIGIT': ['[\\da-fA-F]', 21],
    'common.INT': [INT, 10],
    'common.SIGNED_INT': [`[+-]?${INT}`, 24],
    'common.DECIMAL': [DECIMAL, 44],
    'common.FLOAT': [FLOAT, 126],
    'common.SIGNED_FLOAT': [`[+-]?${FLOAT}`, 140],
    'common.NUMBER': [NUMBER, 141],
    'common.SIGNED_NUMBER': [`[+-]?${NUMBER}`, 155],
    'common.ESCAPED_STRING': [String.raw`"(?:[^"\\\n]|\\.)*"`, 20],
    'common.LCASE_LETTER': ['[a-z]', 5],
    'common.UCASE_LETTER': ['[A-Z]', 5],
    'common.LETTER': ['[a-zA-Z]', 15],
    'common.WORD': ['[a-zA-Z]+', 20],
    'common.CNAME': ['[a-zA-Z_]\\w*', 53],
    'common.WS_INLINE': ['[ \\t]+', 13],
    'common.WS': ['[ \\t\\f\\r\\n]+', 12],
    'common.CR': ['\\r', 1],
    'common.LF': ['\\n', 1],
    'common.NEWLINE': ['(?:\\r?\\n)+', 12],
    'common.SH_COMMENT': ['#[^\\n]*', 6],
    'common.CPP_COMMENT': ['\\/\\/[^\\n]*', 9],
    'common.C_COMMENT': ['\\/\\*[^]*?\\*\\/', 13],
    'common.SQL_COMMENT': ['--[^\\n]*', 7],
    'unicode.WS_INLINE': ['[ \\t\\u00a0]+', 10],
    'unicode.WS': ['[ \\t\\u00a0\\f\\r\\n]+', 13],
  }),
);
