import type { Input } from './document.svelte.ts';
import type { Picks, Switches } from './scene.ts';

/** What a step puts on show. The snippet and the radius are the lesson's, unless it gives its own. */
export interface Setting {
  snippet?: string;
  /** The grammar is intersected with one of these, in place of the snippet. An automaton is given line by line. */
  regex?: string;
  automaton?: string[];
  radius?: number;
  switches?: Partial<Switches>;
  picks?: Picks;
}

export interface Question {
  prompt: string;
  choices: string[];
  answer: string;
  explanation: string;
  /** What is shown once the reader has answered. It adds to the step's scene. */
  reveal: Setting;
  /** The measure of that scene that the answer states, by which the tests check it. */
  fact: string;
}

/** One file of lessons/. In its text, backticks mark code. */
export interface Lesson {
  title: string;
  /** The default is `plain`. */
  notation?: 'textbook' | 'pushdown';
  grammar: string[];
  snippet: string;
  radius?: number;
  steps: (Setting & { text: string; question?: Question })[];
}

const files = import.meta.glob<Lesson>('../../lessons/*.json', { eager: true, import: 'default' });

/** In the order of the numbers in their file names. */
export const LESSONS = Object.entries(files)
  .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
  .map(([, lesson]) => lesson);

type LessonScene = Pick<Setting, 'radius' | 'switches' | 'picks'> & { input: Input; text: string };

function sceneOf(lesson: Lesson, index: number, isAnswered: boolean): LessonScene {
  const step = lesson.steps[index];
  const reveal = isAnswered ? step.question?.reveal : undefined;
  const { snippet = lesson.snippet, regex, automaton } = { ...step, ...reveal };
  return {
    input: automaton ? 'automaton' : regex === undefined ? 'snippet' : 'regex',
    text: automaton?.join('\n') ?? regex ?? snippet,
    radius: reveal?.radius ?? step.radius ?? lesson.radius,
    switches: { ...step.switches, ...reveal?.switches },
    picks: { ...step.picks, ...reveal?.picks },
  };
}

/** A reader's way through a lesson. */
export class LessonProgress {
  index = $state(0);
  /** By step. */
  answers = $state<Record<number, string>>({});

  /** `show` gives false if the reader would rather keep what is on show. */
  constructor(
    readonly lesson: Lesson,
    private readonly show: (scene: LessonScene) => Promise<boolean>,
  ) {}

  async goTo(index: number): Promise<void> {
    if (await this.show(sceneOf(this.lesson, index, index in this.answers))) this.index = index;
  }

  answer(choice: string): Promise<void> {
    this.answers[this.index] = choice;
    return this.goTo(this.index);
  }
}
