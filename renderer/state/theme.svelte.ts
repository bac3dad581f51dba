import { readPalette } from '../drawing/canvas.ts';
import { FONT } from '../drawing/shapes.ts';

/** The colours for a canvas, which CSS does not reach. It changes with the system's theme, and when fonts arrive. */
export const theme = new (class {
  palette = $state.raw(readPalette());

  constructor() {
    const refresh = () => (this.palette = readPalette());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', refresh);
    document.fonts.addEventListener('loadingdone', refresh);
    void document.fonts.load(`12px ${FONT}`, 'aΣ').then(refresh);
  }
})();
