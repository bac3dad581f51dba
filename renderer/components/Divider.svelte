<script lang="ts">
  import type { Divider } from './arrangement.ts';

  interface Props extends Divider {
    label: string;
    /** Undefined gives the choice back. */
    onmove: (share: number | undefined) => void;
  }
  const { box, direction, room, share, label, onmove }: Props = $props();

  const LEAST_SHARE = 0.15;
  const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowUp: -0.02, ArrowRight: 0.02, ArrowDown: 0.02 };

  function moveTo(asked: number): void {
    onmove(Math.min(Math.max(asked, LEAST_SHARE), 1 - LEAST_SHARE));
  }

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent & { currentTarget: HTMLElement }): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left = 0, top = 0 } = currentTarget.offsetParent?.getBoundingClientRect() ?? {};
    moveTo(direction === 'row' ? (clientX - left - room.x) / room.width : (clientY - top - room.y) / room.height);
  }
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator with a value is a control) -->
<div
  class={direction}
  style="left: {box.x}px; top: {box.y}px; width: {box.width}px; height: {box.height}px"
  role="separator"
  tabindex="0"
  aria-label={label}
  aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
  aria-valuenow={Math.round(100 * share)}
  onpointerdown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
  onpointermove={drag}
  ondblclick={() => onmove(undefined)}
  onkeydown={({ key }) => KEY_STEPS[key] && moveTo(share + KEY_STEPS[key])}
></div>

<style>
  div {
    position: absolute;
    border-radius: 4px;
    cursor: col-resize;
    touch-action: none;
    user-select: none;
  }
  .column {
    cursor: row-resize;
  }
  div:hover {
    background: var(--line);
  }
</style>
