import type { Occurrence } from '../roles.ts';

/** A rule defines the token that it returns, or in grmtools the one that it ends with. */
export function lexOccurrences(source: string): Occurrence[] {
  const tokens = source.matchAll(
    /\breturn\b[\s(]*(?:\w+(?:::|\())*(?:make_)?([A-Za-z_]\w*)|[ \t]["'](\w+)["'][ \t]*$/dgm,
  );
  return Array.from(tokens, ({ indices }) => {
    const [from, to] = indices?.[1] ?? indices?.[2] ?? [0, 0];
    return { name: source.slice(from, to), from, to, isDefinition: true };
  });
}
