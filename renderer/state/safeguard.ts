// The one way in which the window, and not a person's typing, changes what they have made.
import { isolateHistory } from '@codemirror/commands';
import type { TransactionSpec } from '@codemirror/state';
import type { TextEdit } from '../../core/protocol/index.ts';
import { agrees } from './asking.ts';
import { TextDocument } from './document.svelte.ts';

/** A document, a learned model, or a workspace that holds some. */
export interface Work {
  /** The names of what is in it and is saved nowhere else. */
  readonly unsaved: readonly string[];
}

interface Replacement {
  owner: object;
  /** The fields as the replacement left them, and as it found them. */
  after: object;
  before: object;
  isUndone: boolean;
  editCount: number;
  scene: unknown;
}

const IN_PROSE = new Intl.ListFormat('en-GB');

/** Each edit and each replacement is one undo. A replacement that drops unsaved work also asks first. */
export class Safeguard {
  private latest: Replacement | undefined;
  /** The latest edit of several documents at once. */
  private together: { documents: TextDocument[]; isUndone: boolean; editCount: number } | undefined;

  /** `scene` gives what is on show. A replacement is not undone from another scene, where nobody would see it. */
  constructor(private readonly scene: () => unknown) {}

  /** `base` is the text that the step was worked out for. If the document has another by now, nothing happens. */
  edit(document: TextDocument, base: string, step: TransactionSpec): boolean {
    if (document.text !== base) return false;
    document.dispatch(document.state.update(step, { annotations: isolateHistory.of('full') }));
    return true;
  }

  /** They are undone together too, until something else is edited. */
  editTogether(edits: readonly { document: TextDocument; base: string; changes: readonly TextEdit[] }[]): void {
    if (edits.some(({ document, base }) => document.text !== base)) return;
    const made = edits.filter(({ changes }) => changes.length > 0);
    for (const { document, base, changes } of made) this.edit(document, base, { changes });
    this.together = {
      documents: made.map(({ document }) => document),
      isUndone: false,
      editCount: TextDocument.editCount,
    };
  }

  /** Gives `owner` these fields. What that drops is told from the fields before and after, so no caller can hide it. */
  async replace<Owner extends object>(owner: Owner, after: Partial<Owner>): Promise<boolean> {
    if (Object.keys(after).length === 0) return true;
    const before = Object.fromEntries(Object.keys(after).map((key) => [key, owner[key as keyof Owner]]));
    const kept = workIn(after);
    const lost = [...workIn(before)].flatMap((work) => (kept.has(work) ? [] : work.unsaved));
    if (lost.length > 0) {
      const isAgreed = await agrees(`Discard the changes to ${IN_PROSE.format(lost)}?`, 'Discard');
      if (!isAgreed || !holds(owner, before)) return false;
    }
    this.swap(owner, before, after, false);
    return true;
  }

  /** `document` is the one last worked in. The latest replacement comes before its own steps, if nothing was edited since. */
  undo(document: TextDocument): void {
    if (!this.reverse(document, false)) this.step(document, 'undo');
  }

  redo(document: TextDocument): void {
    if (!this.reverse(document, true)) this.step(document, 'redo');
  }

  private step(document: TextDocument, way: 'undo' | 'redo'): void {
    const { documents = [], isUndone, editCount } = this.together ?? {};
    const isNext = editCount === TextDocument.editCount && isUndone === (way === 'redo');
    if (!isNext || !documents.includes(document)) return document[way]();
    for (const each of documents) each[way]();
    this.together = { documents, isUndone: !isUndone, editCount: TextDocument.editCount };
  }

  private reverse(document: TextDocument, isUndone: boolean): boolean {
    const { latest } = this;
    if (latest?.isUndone !== isUndone) return false;
    const { owner, before, after, editCount, scene } = latest;
    if (editCount !== TextDocument.editCount || scene !== this.scene() || !holds(owner, after)) return false;
    const documents = [...workIn(after)].filter((work) => work instanceof TextDocument);
    if (documents.length > 0 && !documents.includes(document)) return false;
    this.swap(owner, after, before, !isUndone);
    return true;
  }

  private swap(owner: object, before: object, after: object, isUndone: boolean): void {
    Object.assign(owner, after);
    this.latest = { owner, before, after, isUndone, editCount: TextDocument.editCount, scene: this.scene() };
  }
}

function workIn(fields: object): Set<Work> {
  const values: unknown[] = Object.values(fields).flat();
  return new Set(values.filter((value): value is Work => value instanceof Object && 'unsaved' in value));
}

function holds(owner: object, fields: object): boolean {
  return Object.entries(fields).every(([key, value]) => Reflect.get(owner, key) === value);
}
