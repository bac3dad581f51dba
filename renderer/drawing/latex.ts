const MATH: Record<string, string> = {
  ε: '\\varepsilon',
  λ: '\\lambda',
  Σ: '\\Sigma',
  '≠': '\\neq',
  '∅': '\\emptyset',
  '⟨': '\\langle',
  '⟩': '\\rangle',
  '…': '\\ldots',
};
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

/** For text mode. No character keeps a meaning of its own in TeX. */
export function texText(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD').replace(/[\\{}$&#^_%~ελΣ≠∅⟨⟩…]|[₀-₉]+/g, (found) => {
    if (MATH[found]) return `$${MATH[found]}$`;
    const digits = [...found].map((each) => SUBSCRIPTS.indexOf(each));
    return digits[0] < 0 ? `\\symbol{${found.charCodeAt(0)}}` : `$_{${digits.join('')}}$`;
  });
}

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
