import { texText } from '../../core/protocol/index.ts';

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

/** It needs amsmath. */
export function derivationLatex(forms: readonly Form[]): string {
  const [first, ...rest] = forms.map((form) => form.map(texSymbol).join('\\,') || '\\varepsilon');
  return `\\begin{align*}\n${first} ${rest.map((form) => `&\\Rightarrow ${form}`).join(' \\\\\n  ')}\n\\end{align*}\n`;
}
