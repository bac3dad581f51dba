import { partition, texText } from '../../core/protocol/index.ts';

/** For math mode. A nonterminal is in italics, with its index and its primes. A terminal is in typewriter type. */
function texSymbol({ name, isTerminal }: { name: string; isTerminal: boolean }): string {
  if (isTerminal) return `\\texttt{${texText(name)}}`;
  const [, letter, index, primes] = /^([A-Za-z])([\d₀-₉]*)('*)$/.exec(name) ?? [];
  if (letter) return letter + (index ? `_{${index.normalize('NFKC')}}` : '') + primes;
  return `\\textit{${texText(name.replace(/^<(.+)>$/, '⟨$1⟩'))}}`;
}

type Form = readonly { name: string; isTerminal: boolean }[];

export function derivationText(forms: readonly Form[]): string {
  return forms
    .map((form, step) => `${step === 0 ? '' : '⇒ '}${form.map(({ name }) => name).join(' ') || 'ε'}\n`)
    .join('');
}

/** Of a line in an article, roughly in characters. */
const LINE_WIDTH = 52;

/** It needs amsmath. A long form runs on over several lines, and a long derivation over several pages. */
export function derivationLatex(forms: readonly Form[]): string {
  const typeset = (form: Form) =>
    partition(form, ({ name }) => name.length + 0.5, LINE_WIDTH)
      .map((line) => line.map(texSymbol).join('\\,'))
      .join(' \\\\\n  &\\qquad ') || '\\varepsilon';
  const [first, ...rest] = forms.map(typeset);
  const steps = rest.map((form) => `&\\Rightarrow ${form}`).join(' \\\\\n  ');
  return `{\\allowdisplaybreaks\n\\begin{align*}\n${first} ${steps}\n\\end{align*}}\n`;
}
