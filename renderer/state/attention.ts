// Where the person's keys are going.

export function isInEditor(): boolean {
  return document.activeElement?.closest('.cm-editor') instanceof Element;
}

/** A plain field of text has the browser's own history. */
export function isInField(): boolean {
  return document.activeElement?.matches(':is(textarea, input):read-write') ?? false;
}

/** Whether a dialog, a menu or a panel is open over the workbench. */
export function isCovered(): boolean {
  return document.querySelector('dialog[open], :popover-open') !== null;
}
