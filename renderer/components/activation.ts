// One gesture is one action. What a first click or key does may put another control under the second.

const ACTS = 'button, [data-acts]';
/** Marks controls that are meant to be pressed in quick succession, such as those that step or zoom. */
const REPEATS = '[data-repeats]';

/** Drops the rest of a double click that has acted, and the repeats of a held Enter or Space that has. */
export function actOncePerGesture(): void {
  let hasClickActed = false;
  let hasKeyActed = false;
  const capture = { capture: true };

  window.addEventListener(
    'click',
    (event) => {
      if (event.detail === 1) hasClickActed = actsOnce(event, ACTS);
    },
    capture,
  );
  for (const type of ['mousedown', 'click', 'dblclick'] as const)
    window.addEventListener(type, (event) => event.detail > 1 && hasClickActed && drop(event), capture);

  window.addEventListener(
    'keydown',
    (event) => {
      if (event.key !== 'Enter' && event.key !== ' ') return;
      if (!event.repeat) hasKeyActed = event.ctrlKey || event.metaKey || actsOnce(event, `${ACTS}, [role='listbox']`);
      else if (hasKeyActed) drop(event);
    },
    capture,
  );
}

function actsOnce({ target }: Event, selector: string): boolean {
  return target instanceof Element && target.closest(selector) !== null && target.closest(REPEATS) === null;
}

function drop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}
