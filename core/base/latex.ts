// Any text as LaTeX that pdflatex takes with no package, in any font.

/** From α and from Α on. An empty name is a letter that TeX leaves to the Latin one. */
const GREEK =
  'alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi  pi rho varsigma sigma tau upsilon varphi chi psi omega';
const GREEK_CAPITALS = '  Gamma Delta    Theta   Lambda   Xi  Pi   Sigma  Upsilon Phi  Psi Omega';
const SIGNS =
  '≠neq ≤leq ≥geq ≡equiv ≈approx ∅emptyset ⟨langle ⟩rangle …ldots •bullet ·cdot ∘circ ×times ÷div ±pm ∗ast ∞infty ' +
  '→to ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↑uparrow ↓downarrow ↦mapsto ' +
  '∧wedge ∨vee ¬neg ⊕oplus ⊗otimes ⊤top ⊥bot ⊢vdash ⊣dashv ⊨models ∀forall ∃exists ∈in ∉notin ∪cup ∩cap ' +
  '⊂subset ⊆subseteq ⊃supset ⊇supseteq ⌊lfloor ⌋rfloor ⌈lceil ⌉rceil √surd ∂partial ∇nabla ⋄diamond ϵepsilon ϕphi ′prime';

const lettersFrom = (first: string, names: string) =>
  names
    .split(' ')
    .flatMap((name, at) => (name ? [[String.fromCharCode(first.charCodeAt(0) + at), name] as const] : []));
const MATH = new Map([
  ...lettersFrom('α', GREEK),
  ...lettersFrom('Α', GREEK_CAPITALS),
  ...SIGNS.split(' ').map((entry) => [entry[0], entry.slice(1)] as const),
]);

const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O' };
const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0304': '=',
  '\u0308': '"',
  '\u030a': 'r',
  '\u030c': 'v',
  '\u0327': 'c',
};

/** For text mode. A character that TeX's own fonts lack is written as its code point. */
export function texText(text: string): string {
  return text.normalize().replace(/[₀-₉]+|[⁰¹²³⁴-⁹ⁿ]+|[^A-Za-z0-9 ()*+,./:;=@!?'[\]]/gu, (found) => {
    if (/^[₀-₉]/.test(found)) return `$_{${found.normalize('NFKC')}}$`;
    if (/^[⁰¹²³⁴-⁹ⁿ]/.test(found)) return `$^{${found.normalize('NFKC')}}$`;
    if (found === '-' || found === '−') return '-{}';
    // Only the typewriter font has every ASCII sign in its place.
    if (/[!-~]/.test(found)) return `{\\ttfamily\\upshape\\symbol{${found.charCodeAt(0)}}}`;
    if (MATH.has(found)) return `$\\${MATH.get(found)}$`;
    if (LETTERS[found]) return `\\${LETTERS[found]}{}`;
    const [, letter, accent] = /^([A-Za-z])(.)$/.exec(found.normalize('NFD')) ?? [];
    if (ACCENTS[accent]) return `\\${ACCENTS[accent]}{${letter}}`;
    return `[U+${(found.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}]`;
  });
}
