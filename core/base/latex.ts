const MATH: Record<string, string> = {
  ε: '\\varepsilon',
  λ: '\\lambda',
  Σ: '\\Sigma',
  '≠': '\\neq',
  '∅': '\\emptyset',
  '⟨': '\\langle',
  '⟩': '\\rangle',
  '…': '\\ldots',
  '→': '\\to',
  '•': '\\bullet',
};
const SUBSCRIPTS = '₀₁₂₃₄₅₆₇₈₉';

/** For text mode. No character keeps a meaning of its own in TeX. */
export function texText(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD').replace(/[\\{}$&#^_%~ελΣ≠∅⟨⟩…→•]|[₀-₉]+/g, (found) => {
    if (MATH[found]) return `$${MATH[found]}$`;
    const digits = [...found].map((each) => SUBSCRIPTS.indexOf(each));
    return digits[0] < 0 ? `\\symbol{${found.charCodeAt(0)}}` : `$_{${digits.join('')}}$`;
  });
}

export function latexTable(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]) =>
    `${cells.map((cell) => cell && `\\texttt{${texText(cell)}}`).join(' & ')} \\\\\n`;
  return `\\begin{tabular}{l|${'l'.repeat(head.length - 1)}}\n${line(head)}\\hline\n${rows.map(line).join('')}\\end{tabular}\n`;
}
