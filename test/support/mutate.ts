/** A text with one error: a piece dropped, doubled, or replaced by or put before one of `pieces`. */
export function mutated(text, pieces, { below, pick }) {
  const parts = text.match(/\w+|[ \t]+|[^]/gu) ?? [''];
  const at = below(parts.length);
  parts[at] = pick(['', parts[at] + parts[at], pick(pieces), `${pick(pieces)} ${parts[at]}`]);
  return parts.join('');
}
