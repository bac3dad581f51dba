import { expect } from 'vitest';

/** A plain grammar's example says nothing of its outcome, but it should have one to show. */
export async function expectExampleMet(language, { text, expectation, repaired }) {
  const { valid, repairs } = await language.repair(text);
  if (expectation === 'repair') expect(repairs[0].text).toBe(repaired);
  else if (expectation !== 'none') expect(valid, text).toBe(expectation === 'valid');
  else if (text.includes('_')) expect((await language.complete(text)).completions, text).not.toEqual([]);
  else expect(valid || repairs.length > 0, text).toBe(true);
}
