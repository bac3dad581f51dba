// A suggestion in the snippet's editor: hinted at, previewed, applied.
import type { Action, Diagnostic } from '@codemirror/lint';
import { ChangeSet, type StateEffect, type TransactionSpec } from '@codemirror/state';
import { Decoration, WidgetType } from '@codemirror/view';
import { mount, unmount } from 'svelte';
import { kindOfEdit, type Span, type Suspect } from '../../core/protocol/index.ts';
import Edit from '../components/Edit.svelte';
import type { Listed } from '../state/results.svelte.ts';
import { Layer } from './layers.ts';
import { visitPlaceholders } from './placeholders.ts';

export const preview = new Layer();
export const shading = new Layer();

/** Draws an edit as the list of repairs does. */
class EditWidget extends WidgetType {
  private component: ReturnType<typeof mount> | undefined;

  constructor(
    private readonly removed: string,
    private readonly inserted: string,
  ) {
    super();
  }

  toDOM(): HTMLElement {
    const { removed, inserted } = this;
    const target = document.createElement('span');
    this.component = mount(Edit, { target, props: { kind: kindOfEdit(removed, inserted), removed, inserted } });
    return target;
  }

  override destroy(): void {
    if (this.component) void unmount(this.component);
  }
}

/** Shows the edits in place, and leaves the text as it is. */
export function setPreview(text: string, suggestion: Listed | undefined): StateEffect<unknown> {
  const ranges = (suggestion?.edits ?? []).map(({ from, to, insert }) => {
    const widget = new EditWidget(text.slice(from, to), insert);
    return (to > from ? Decoration.replace({ widget }) : Decoration.widget({ widget })).range(from, to);
  });
  return preview.set(ranges);
}

/** Widens an empty span to the character beside it, so that it can be seen. */
function visibleSpan(text: string, { from, to }: Span): Span {
  const before = [...text.slice(Math.max(from - 2, 0), from)].at(-1) ?? '';
  const after = [...text.slice(to, to + 2)].at(0) ?? '';
  return to > from
    ? { from, to }
    : before.trim()
      ? { from: from - before.length, to }
      : { from, to: to + after.length };
}

/** Shades each place by how likely an error is there. A gap's shade fades with distance from the gap. */
export function setShading(text: string, suspects: readonly Suspect[]): StateEffect<unknown> {
  const ranges = suspects.flatMap((suspect) => {
    const { from, to } = visibleSpan(text, suspect);
    const isGap = suspect.from === suspect.to;
    const side = isGap ? (from < suspect.from ? ' after' : ' before') : '';
    const title = `${Math.round(100 * suspect.chance)}% likely that ${isGap ? 'something is missing here' : 'this is wrong'}`;
    const mark = Decoration.mark({
      class: `suspect${side}`,
      attributes: { title, style: `--chance: ${suspect.chance}` },
    });
    return to > from ? mark.range(from, to) : [];
  });
  return shading.set(ranges);
}

/** Underlines the best repair's edits, or else the error position. */
export function squigglesFor(
  text: string,
  problem: Diagnostic,
  repairs: readonly Listed[],
  apply: (repair: Listed) => void,
): Diagnostic[] {
  const [best] = repairs;
  if (!best) return [{ ...problem, ...visibleSpan(text, problem) }];
  const actions = repairs.map((repair, index): Action => ({
    name: index === 0 ? 'Apply' : repair.summary,
    apply: (view) => view.state.doc.toString() === text && apply(repair),
  }));
  return best.edits.map(({ from, to, insert }) => ({
    ...visibleSpan(text, { from, to }),
    severity: 'error',
    markClass: `edit-${kindOfEdit(text.slice(from, to), insert)}`,
    message: `${problem.message}. Likeliest repair: ${best.summary}`,
    actions,
  }));
}

/** The step that makes a suggestion's edits, and leaves the cursor after them or on its first placeholder. */
export function applying(text: string, { edits, placeholders }: Listed): TransactionSpec {
  const changes = ChangeSet.of(edits, text.length);
  const end = edits.length > 0 ? { anchor: changes.mapPos(edits[edits.length - 1].to, 1) } : undefined;
  const visit = visitPlaceholders(placeholders);
  return { ...visit, changes, selection: visit.selection ?? end };
}
