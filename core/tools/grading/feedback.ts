// A page for each student. It shows no rule of the reference.
import { escaped, htmlPage } from '../../base/markup.ts';
import { remarksOn, scoreText, sentenceText, verdictText, type Grade } from './terms.ts';

/** Each has a name of its own, which no file system takes for a path. */
export function feedbackPages(grades: readonly Grade[]): { name: string; text: string }[] {
  const paths = grades.map(({ file }) => file.split(/[/\\]/));
  const isShared = (depth: number) =>
    paths.every((parts) => depth < parts.length - 1 && parts[depth] === paths[0][depth]);
  let depth = 0;
  while (paths.length > 0 && isShared(depth)) depth++;
  const taken = new Set<string>();
  return grades.map((grade, at) => {
    const own = paths[at].slice(depth);
    const stem = own
      .join('_')
      .replace(/[^\p{L}\p{M}\p{N}._-]+|^\.+/gu, '_')
      .slice(-80);
    let name = stem;
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}-${count}`;
    taken.add(name.toLowerCase());
    return { name: `${name}.html`, text: feedbackOn(grade, own.join('/')) };
  });
}

function feedbackOn(grade: Grade, title: string): string {
  const remarks = remarksOn(grade).map(
    ({ text, tokens }) => `<li>${escaped(text)}${tokens ? ` <code>${escaped(sentenceText(tokens))}</code>` : ''}`,
  );
  return htmlPage(`Feedback on ${title}`, [
    `<p><b>${escaped(verdictText(grade))}.</b></p>`,
    ...(remarks.length > 0 ? ['<ul>', ...remarks, '</ul>'] : []),
    ...(grade.verdict === 'differs' ? countsOf(grade) : []),
  ]);
}

function countsOf(grade: Grade): string[] {
  const row = (cell: 'th' | 'td', texts: readonly string[]) =>
    `<tr>${texts.map((text) => `<${cell}>${text}`).join('')}`;
  const exact = (count: string) => BigInt(count).toLocaleString('en-US');
  return [
    `<h2>Score: ${scoreText(grade)}</h2>`,
    '<p class="quiet">At each length, the right sentences are divided by the whole row. The score is the mean of those shares.</p>',
    '<table>',
    row('th', ['Tokens', 'Right', 'Taken wrongly', 'Missed']),
    ...grade.counts.map(({ length, shared, gained, lost }) =>
      row('td', [String(length), ...[shared, gained, lost].map(exact)]),
    ),
    '</table>',
  ];
}
