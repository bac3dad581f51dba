import type { DesktopBridge } from '../../core/protocol/index.ts';

/** In the app the shell asks, since the page's own `confirm` leaves inputs without focus on Windows. */
export async function agrees(question: string, action: string): Promise<boolean> {
  const { desktop } = window as { desktop?: DesktopBridge };
  if (!desktop) return confirm(question);
  const outcome = await desktop.ask(question, action);
  return 'value' in outcome && outcome.value;
}
