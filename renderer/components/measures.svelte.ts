// What the panes hold besides their texts, as the browser has laid it out.
import type { Attachment } from 'svelte/attachments';
import type { Contents } from './arrangement.ts';

export const measures = $state<Pick<Contents, 'frames' | 'firstRow'>>({
  frames: { grammar: 34, snippet: 34, results: 58, stage: 46 },
  firstRow: 30,
});

/** An observer may not resize what it observes, so `measure` waits for the next frame. */
function whenResized(elements: readonly Element[], measure: () => void): () => void {
  let frame = 0;
  const observer = new ResizeObserver(() => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(measure);
  });
  for (const element of elements) observer.observe(element);
  return () => {
    observer.disconnect();
    cancelAnimationFrame(frame);
  };
}

/** For the element that takes what room its pane has left. */
export function fills(name: keyof Contents['frames']): Attachment<HTMLElement> {
  return (element) => {
    const pane = element.closest<HTMLElement>('.pane') ?? element;
    return whenResized([pane, element], () => {
      // Where the rest is too much for the pane, it overflows.
      const height = Math.max(pane.offsetHeight, pane.scrollHeight);
      if (height > 0) measures.frames[name] = height - element.offsetHeight;
    });
  };
}

/** For the list of repairs, or the sentence in its place. A region's heading belongs to its first row. */
export const holdsRows: Attachment<HTMLElement> = (list) =>
  whenResized([list], () => {
    const row = list.querySelector('[role="option"]') ?? list;
    measures.firstRow = Math.ceil(row.getBoundingClientRect().bottom - list.getBoundingClientRect().top);
  });
