<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    direction: 'row' | 'column';
    /** The share of the first pane, until the user moves the divider. */
    wanted: number;
    label: string;
    /** Gives one pane all the room. The first is then hidden, or the second is only as large as its content. */
    only?: 'first' | 'second';
    first: Snippet;
    second: Snippet;
  }
  const { direction, wanted, label, only, first, second }: Props = $props();

  const LEAST_SHARE = 0.15;
  const KEY_STEPS: Record<string, number> = { ArrowLeft: -0.02, ArrowUp: -0.02, ArrowRight: 0.02, ArrowDown: 0.02 };

  let container: HTMLElement;
  const axis = $derived(direction);
  let chosen = $derived<number | undefined>(axis && undefined);
  const share = $derived(chosen ?? wanted);

  function resize(asked: number): void {
    chosen = Math.min(Math.max(asked, LEAST_SHARE), 1 - LEAST_SHARE);
  }

  function drag({ currentTarget, pointerId, clientX, clientY }: PointerEvent & { currentTarget: Element }): void {
    if (!currentTarget.hasPointerCapture(pointerId)) return;
    const { left, top, width, height } = container.getBoundingClientRect();
    resize(direction === 'row' ? (clientX - left) / width : (clientY - top) / height);
  }
</script>

<div class="split {direction}" bind:this={container}>
  <div class="side" hidden={only === 'second'} style:flex={only ? 1 : share}>{@render first()}</div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (a separator with a value is a control) -->
  <div
    class="handle"
    hidden={only === 'second'}
    inert={only !== undefined}
    role="separator"
    tabindex="0"
    aria-label={label}
    aria-orientation={direction === 'row' ? 'vertical' : 'horizontal'}
    aria-valuenow={Math.round(100 * share)}
    onpointerdown={({ currentTarget, pointerId }) => currentTarget.setPointerCapture(pointerId)}
    onpointermove={drag}
    ondblclick={() => (chosen = undefined)}
    onkeydown={({ key }) => KEY_STEPS[key] && resize(share + KEY_STEPS[key])}
  ></div>
  <div class="side" style:flex={only === 'first' ? 'none' : only ? 1 : 1 - share}>{@render second()}</div>
</div>

<style>
  .split {
    display: flex;
    height: 100%;
  }
  .column {
    flex-direction: column;
  }
  .side {
    min-width: 0;
    min-height: 0;
  }
  .handle {
    flex: 0 0 8px;
    border-radius: 4px;
    cursor: col-resize;
    touch-action: none;
    user-select: none;
  }
  .column > .handle {
    cursor: row-resize;
  }
  .handle:hover {
    background: var(--line);
  }
</style>
