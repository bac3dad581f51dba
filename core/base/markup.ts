// XML and HTML.

/** Escapes text for either, and replaces the characters that XML cannot hold at all. */
export function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD');
}

export function escapedLines(text: string): string {
  return text
    .replaceAll('\t', '  ')
    .split(/\r\n|\r|\n/)
    .map(escaped)
    .join('\n');
}

const STYLE = `
body { max-width: 70em; margin: 2em auto; padding: 0 1.5em; background: #fffefc; color: #22252e; font: 15px/1.5 system-ui, sans-serif }
h2 { margin: 1.4em 0 0.2em; font-size: 1.05em }
a { color: #3f4bb0 }
code, pre { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; overflow-wrap: anywhere }
section { break-inside: avoid }
svg { max-width: 100%; height: auto }
table { border-collapse: collapse; text-align: right }
th, td { padding: 0.1em 1em 0.1em 0 }
.quiet { margin: 0; color: #5d616d; font-size: 13px }
`;

/** A page that needs no other file, and that may run no script. `body` is markup. */
export function htmlPage(title: string, body: readonly string[]): string {
  return [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>${escaped(title)}</title>`,
    `<style>${STYLE}</style>`,
    `<h1>${escaped(title)}</h1>`,
    ...body,
    '</html>',
    '',
  ].join('\n');
}
