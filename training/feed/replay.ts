// Replays a real error in other code, at a place like the one where it was made.
import { getOrAdd } from '../../core/base/collections.ts';
import { isWordLike, type TextEdit } from '../../core/base/text.ts';
import type { Grammar } from '../../core/grammar/grammar.ts';
import { lex } from '../../core/lexer/lexer.ts';
import type { Snippet } from '../../core/lexer/token.ts';
import { OUTSIDE, type Place } from '../../core/repair/channel/places.ts';
import { applied } from '../../core/base/edits.ts';
import { pairOf, type Pair } from '../pairs.ts';
import { misindented, mistyped } from './mangling.ts';
import type { Random } from '../../core/base/random.ts';
import { gapAt, layoutSignature, soundOf, type Hunk, type RealError, type Sound } from './errors.ts';

/** A site is its snippet's index times this, plus its token's. */
const SITE_STRIDE = 256;
/** The most similar of this many sites is taken. Comparing more would pick the same few over and over. */
const SITES_COMPARED = 8;
/** A word with fewer sites than this is matched by its kind alone. */
const COMMON_SITES = 40;
const LAYOUT_TRIES = 12;
const SECOND_ERROR = 0.18;
const MADE_UP = 0.06;
/** The share of errors that are replayed on people's own fixes, which are few but the most realistic. */
const ON_FIXES = 0.25;

/** What makes two sites alike: a field of a place so many steps before the hunk's start or after its end. */
const LIKENESS: [keyof Place, side: 'before' | 'after', steps: number, worth: number][] = [
  ['kind', 'before', 2, 2],
  ['kind', 'before', 3, 1],
  ['kind', 'after', 1, 2],
  ['kind', 'after', 2, 1],
  ['enclosing', 'before', 0, 3],
  ['enclosing', 'after', 0, 2],
  ['head', 'before', 0, 3],
  ['gap', 'before', 0, 1],
  ['gap', 'after', 0, 1],
  ['spelling', 'before', 1, 1],
];

/** Valid code, with its sites listed by the kinds and the spellings around them. */
class Corpus {
  private readonly sites = new Map<string, number[]>();

  constructor(readonly sounds: readonly Sound[]) {
    sounds.forEach((sound, index) => {
      for (let at = 0; at < Math.min(sound.places.length, SITE_STRIDE); at++)
        for (const key of new Set(keysAt(sound, at)))
          getOrAdd(this.sites, key, () => []).push(index * SITE_STRIDE + at);
    });
  }

  /** Sites that start as this one does, and after the same word if that is common. */
  like(sound: Sound, at: number): readonly number[] {
    const [byKind, bySpelling] = keysAt(sound, at).map((key) => this.sites.get(key) ?? []);
    return bySpelling.length >= COMMON_SITES ? bySpelling : byKind;
  }
}

function keysAt({ places }: Sound, at: number): string[] {
  const { kind, spelling } = places[at - 1] ?? OUTSIDE;
  return [`${kind} ${places[at].kind}`, `${spelling} ${places[at].kind}`];
}

export class Replayer {
  private readonly fixes: Corpus;
  private readonly others: Corpus;
  /** By hunk signature: how many authors made it at every site that fits, and how many had several such sites. */
  private readonly repeats = new Map<string, [number, number]>();

  /** An error that is listed twice is replayed twice as often. */
  constructor(
    private readonly grammar: Grammar,
    private readonly errors: readonly RealError[],
    code: readonly Snippet[],
    private readonly random: Random,
  ) {
    const distinct = [...new Set(errors)];
    this.fixes = new Corpus(distinct.map(({ fix }) => fix));
    this.others = new Corpus(code.map((snippet) => soundOf(grammar, snippet)));
    for (const error of distinct) this.countRepeats(error);
  }

  next(): Pair {
    for (;;) {
      // Each error gets a few tries, so that those which fit fewer places are not lost.
      const error = this.random.pick(this.errors);
      for (let tries = 0; tries < 3; tries++) {
        const pair = this.replay(error);
        if (pair) return pair;
      }
    }
  }

  private replay(error: RealError): Pair | undefined {
    const { grammar, random } = this;
    const corpus = random.chance(ON_FIXES) ? this.fixes : this.others;
    if (random.chance(MADE_UP)) {
      const { snippet } = random.pick(corpus.sounds);
      const isKeyword = (terminal: number) => isWordLike(grammar.terminals[terminal].text ?? '');
      return pairOf(grammar, lex(grammar, mistyped(snippet, isKeyword, random)), snippet);
    }
    const lead = error.hunks.length > 0 ? random.pick(error.hunks) : undefined;
    const [target, at] = lead ? this.siteFor(error, lead, corpus) : [random.pick(corpus.sounds), 0];
    if (!target) return undefined;
    const changes = new Changes(target);
    const made = new Set<string>();
    const second = random.chance(SECOND_ERROR) ? random.pick(this.errors) : undefined;
    for (const source of second ? [error, second] : [error]) {
      for (const hunk of source === error && lead ? new Set([lead, ...error.hunks]) : source.hunks) {
        const signature = signatureOf(source.fix, hunk);
        if (made.has(signature)) continue;
        made.add(signature);
        this.repeat(source, hunk, changes, hunk === lead ? at : undefined);
      }
    }
    const text = changes.applied();
    if (error.layout === '') return pairOf(grammar, lex(grammar, text), target.snippet);
    for (let tries = 0; tries < LAYOUT_TRIES; tries++) {
      const pair = pairOf(grammar, lex(grammar, misindented(text, random)), target.snippet);
      if (pair && layoutSignature(grammar, pair.snippet, pair.edits) === error.layout) return pair;
    }
    return undefined;
  }

  private siteFor({ fix, hunks }: RealError, hunk: Hunk, corpus: Corpus): [Sound | undefined, number] {
    const sites = corpus.like(fix, hunk.at);
    const times = hunks.filter((other) => signatureOf(fix, other) === signatureOf(fix, hunk)).length;
    let best: [Sound | undefined, number] = [undefined, 0];
    for (
      let tries = 0, compared = 0, most = -1;
      sites.length > 0 && tries < 100 && compared < SITES_COMPARED;
      tries++
    ) {
      const site = this.random.pick(sites);
      const sound = corpus.sounds[Math.floor(site / SITE_STRIDE)];
      const at = site % SITE_STRIDE;
      if (sound === fix || !fits(fix, hunk, sound, at)) continue;
      compared++;
      const room = times > 1 ? Math.min(sitesIn(fix, hunk, sound).length, times) : 0;
      const score = likeness(fix, hunk, sound, at) + 4 * room;
      if (score > most) {
        best = [sound, at];
        most = score;
      }
    }
    return best;
  }

  /** Applies a hunk as many times as its author did, or at every matching site if authors tend to repeat it. */
  private repeat({ fix, hunks }: RealError, hunk: Hunk, changes: Changes, first: number | undefined): void {
    const { target } = changes;
    const signature = signatureOf(fix, hunk);
    const [again, chances] = this.repeats.get(signature) ?? [0, 0];
    const isRepeated = this.random.chance(again / (chances + 2));
    const times = hunks.filter((other) => signatureOf(fix, other) === signature).length;
    const ranked = sitesIn(fix, hunk, target)
      .map((at) => [at, at === first ? Infinity : likeness(fix, hunk, target, at) + this.random.fraction()])
      .sort((a, b) => b[1] - a[1])
      .map(([at]) => at);
    const anchor = target.places[ranked[0] - 1]?.spelling;
    const sameWord = ranked.filter((at) => target.places[at - 1]?.spelling === anchor);
    for (const at of isRepeated && sameWord.length >= times ? sameWord : ranked.slice(0, times)) changes.add(hunk, at);
  }

  private countRepeats({ fix, hunks }: RealError): void {
    for (const signature of new Set(hunks.map((hunk) => signatureOf(fix, hunk)))) {
      const made = hunks.filter((hunk) => signatureOf(fix, hunk) === signature);
      const anchor = fix.places[made[0].at - 1]?.spelling;
      const sites = sitesIn(fix, made[0], fix).filter((at) => fix.places[at - 1]?.spelling === anchor);
      if (sites.length < 2) continue;
      const counts = getOrAdd(this.repeats, signature, (): [number, number] => [0, 0]);
      counts[0] += Number(made.length >= sites.length);
      counts[1]++;
    }
  }
}

function signatureOf({ places }: Sound, { at, removed, written, closing }: Hunk): string {
  return [places[at - 1]?.spelling, removed, written, closing?.hunk.removed].join(' ');
}

/** Whether a site has the hunk's tokens, between the same kinds. What a bracket holds may differ. */
function fits(fix: Sound, { at: own, removed, closing }: Hunk, sound: Sound, at: number): boolean {
  const isSame = (offset: number) => fix.places[own + offset]?.kind === sound.places[at + offset]?.kind;
  if (!isSame(-1) || !sound.snippet.word.startsWith(removed, at)) return false;
  if (!closing) return isSame(removed.length);
  const start = sound.partners[at + closing.opensAt] - closing.closesAt;
  const end = (each: Sound, from: number) => each.places[from + closing.hunk.removed.length].kind;
  return (
    start >= at + removed.length &&
    sound.snippet.word.startsWith(closing.hunk.removed, start) &&
    end(sound, start) === end(fix, closing.hunk.at)
  );
}

function sitesIn(fix: Sound, hunk: Hunk, sound: Sound): number[] {
  const sites: number[] = [];
  for (let at = 0; at < sound.places.length; at++) if (fits(fix, hunk, sound, at)) sites.push(at);
  return sites;
}

function likeness(fix: Sound, hunk: Hunk, sound: Sound, at: number): number {
  return LIKENESS.reduce((sum, [field, side, steps, worth]) => {
    const offset = side === 'before' ? -steps : hunk.removed.length + steps;
    return sum + (fix.places[hunk.at + offset]?.[field] === sound.places[at + offset]?.[field] ? worth : 0);
  }, 0);
}

/** The edits to one text. One that touches another is dropped. */
class Changes {
  private readonly edits: TextEdit[] = [];

  constructor(readonly target: Sound) {}

  add(hunk: Hunk, at: number): void {
    const { closing } = hunk;
    const edits = [this.editFor(hunk, at)];
    if (closing) edits.push(this.editFor(closing.hunk, this.target.partners[at + closing.opensAt] - closing.closesAt));
    const isClear = ({ from, to }: TextEdit) => this.edits.every((other) => to < other.from || other.to < from);
    if (edits.every(isClear)) this.edits.push(...edits);
  }

  applied(): string {
    return applied(
      this.target.snippet.text,
      this.edits.toSorted((a, b) => a.from - b.from),
    );
  }

  /** The hunk brings its own spacing, but the code keeps its line breaks. */
  private editFor({ removed, written, gaps }: Hunk, at: number): TextEdit {
    const { snippet } = this.target;
    const { text, tokens } = snippet;
    const end = at + removed.length;
    const isWritten = (index: number) => tokens[index] !== undefined && !tokens[index].isLayout;
    const startOf = (index: number) => tokens.slice(index).find(({ isLayout }) => !isLayout)?.from ?? text.length;
    const from = isWritten(at - 1) ? tokens[at - 1].to : startOf(at);
    let to = isWritten(end) ? tokens[end].from : from;
    if (!isWritten(end) && end > at) to = isWritten(end - 1) ? tokens[end - 1].to : startOf(end);
    const own = [gapAt(snippet, at), end > at ? gapAt(snippet, end) : ''];
    const [before, after] = gaps.map((gap, side) => (own[side].includes('\n') ? own[side] : gap));
    const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', from - 1) + 1))?.[0] ?? '';
    const spaced =
      written === ''
        ? after.includes('\n')
          ? after
          : before
        : before + written.replaceAll('\n', `\n${margin}`) + after;
    return { from, to: Math.max(from, to), insert: spaced };
  }
}
