// Runs test/cases/LANGUAGE.txt. A case is `# title`, a text, `==>`, and the text that must be its first repair, by `repair` and by `fix`.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { applied } from '../core/base/edits.ts';
import { builtinLanguage } from '../node/library.ts';

describe.each(readdirSync('test/cases'))('%s', (file) => {
  const language = builtinLanguage(file.replace('.txt', ''));
  const cases = readFileSync(`test/cases/${file}`, 'utf8')
    .split(/(?:^|\n\n)# /)
    .slice(1);
  for (const written of cases) {
    const [, title, broken, repaired] = /^(.*)\n([^]*)\n==>\n([^]*?)\n?$/.exec(written);
    test(title, async () => {
      for (const dress of [
        (text) => text,
        (text) => `${text}\n`,
        (text) => `\uFEFF${text}\n`.replaceAll('\n', '\r\n'),
      ]) {
        const top = Number(/\(in the top (\d+)\)$/.exec(title)?.[1] ?? 1);
        const { repairs } = await language.repair(dress(broken), { top: Math.max(top, 10) });
        expect(repairs.slice(0, top).map(({ text }) => text)).toContain(dress(repaired));
        const { text, regions } = await language.fix(dress(broken), { top });
        const fixes = top === 1 ? [text] : regions[0].repairs.map(({ edits }) => applied(dress(broken), edits));
        expect(fixes).toContain(dress(repaired));
      }
    });
  }
});
