<!-- The keys and the zoom buttons of a figure. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Point } from '../../core/drawing/shapes.ts';

  interface Props {
    label: string;
    onzoom: (factor: number) => void;
    onfit: () => void;
    onstep: (direction: Point) => void;
    onenter?: () => void;
    children: Snippet;
  }
  const { label, onzoom, onfit, onstep, onenter, children }: Props = $props();

  const ZOOM = 1.6;
  const KEYS: Record<string, () => void> = {
    ArrowLeft: () => onstep({ x: -1, y: 0 }),
    ArrowRight: () => onstep({ x: 1, y: 0 }),
    ArrowUp: () => onstep({ x: 0, y: -1 }),
    ArrowDown: () => onstep({ x: 0, y: 1 }),
    Enter: () => onenter?.(),
    '+': () => onzoom(ZOOM),
    '=': () => onzoom(ZOOM),
    '-': () => onzoom(1 / ZOOM),
    '0': () => onfit(),
  };

  function onkeydown(event: KeyboardEvent): void {
    if (!KEYS[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    KEYS[event.key]();
  }
</script>

<div class="pannable">
  <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (it takes its own keys) -->
  <div
    class="surface"
    role="application"
    aria-label={label}
    tabindex="0"
    {onkeydown}
    onpointerdown={({ currentTarget }) => currentTarget.focus({ focusVisible: false })}
  >
    {@render children()}
  </div>
  <div class="zoom">
    <button data-repeats aria-label="Zoom out" onclick={() => onzoom(1 / ZOOM)}>−</button>
    <button data-repeats aria-label="Zoom in" onclick={() => onzoom(ZOOM)}>+</button>
    <button onclick={onfit}>Fit</button>
  </div>
</div>

<style>
  .pannable {
    position: relative;
    flex: var(--share, 1);
    min-width: 0;
  }
  .surface {
    position: absolute;
    inset: 0 38px 0 0;
    overflow: hidden;
    border-radius: 8px;
  }
  .zoom {
    position: absolute;
    right: 5px;
    bottom: 5px;
    display: flex;
    flex-direction: column;
    color: var(--muted);
  }
  button {
    width: 30px;
    padding: 0;
    font-size: 15px;
  }
  button:last-child {
    font-size: 12px;
  }
</style>
