// When a repair has done all that its region needs.
import type { Request } from '../request.ts';
import { reachesEnd, type Pass } from './verdict.ts';

/** An error that comes so many tokens after a repair is another region's. */
const CLEAR_TOKENS = 6;

/** `end` is where the repair's edits and the error that they mend end, in the repaired text. */
export function endsRegion({ isExcerpt, isCutShort }: Request, pass: Pass, end: number): boolean {
  const { snippet, errorAt, parses } = pass;
  // An excerpt may end inside a token.
  const endsInside = snippet.tokens.at(errorAt)?.mend !== undefined && errorAt === snippet.tokens.length - 1;
  if (pass.valid || (isCutShort && (reachesEnd(pass) || endsInside))) return true;
  return isExcerpt === true && !parses && snippet.tokens[errorAt - CLEAR_TOKENS]?.from >= end;
}
