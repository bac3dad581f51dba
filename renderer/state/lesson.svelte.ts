import type { Picks, Switches } from './scene.ts';

/** What a step puts on show. The snippet and the radius are the lesson's, unless it gives its own. */
export interface Setting {
  snippet?: string;
  /** The grammar is intersected with this, in place of the snippet. */
  regex?: string;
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
  notation?: 'textbook';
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

export function sceneOf(lesson: Lesson, index: number, isAnswered: boolean): Setting & { snippet: string } {
  const step = lesson.steps[index];
  const reveal = isAnswered ? step.question?.reveal : undefined;
  return {
    snippet: reveal?.snippet ?? step.snippet ?? lesson.snippet,
    regex: reveal?.regex ?? step.regex,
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
    private readonly show: (scene: ReturnType<typeof sceneOf>) => Promise<boolean>,
  ) {}

  async goTo(index: number): Promise<void> {
    if (await this.show(sceneOf(this.lesson, index, index in this.answers))) this.index = index;
  }

  answer(choice: string): Promise<void> {
    this.answers[this.index] = choice;
    return this.goTo(this.index);
  }
}
