import { readPalette } from '../drawing/canvas.ts';
import { FONT, type Scheme } from '../../core/drawing/shapes.ts';

/** The window's colours. A canvas, which CSS does not reach, takes them from `palette`. */
export const theme = new (class {
  /** It changes with the theme, and when fonts arrive. */
  palette = $state.raw(readPalette());
  private chosen = $state<Scheme>();

  constructor() {
    const refresh = () => (this.palette = readPalette());
    matchMedia('(prefers-color-scheme: dark)').addEventListener('change', refresh);
    document.fonts.addEventListener('loadingdone', refresh);
    void document.fonts.load(`12px ${FONT}`, 'aΣ').then(refresh);
  }

  /** Undefined follows the system. */
  get scheme(): Scheme | undefined {
    return this.chosen;
  }

  set scheme(scheme: Scheme | undefined) {
    this.chosen = scheme;
    document.documentElement.className = scheme ?? '';
    this.palette = readPalette();
  }
})();
