<script lang="ts">
  const {
    noun,
    value,
    last,
    onchange,
  }: { noun: string; value: number; last: number; onchange: (value: number) => void } = $props();

  /** Playing all the steps takes about this long, subject to the limits on one step's time. */
  const RUN_MS = 8_000;
  const FASTEST_MS = 200;
  const SLOWEST_MS = 900;

  let isPlaying = $state(false);

  $effect(() => {
    if (!isPlaying) return;
    const next = value + 1;
    if (next > last) return void (isPlaying = false);
    const timer = setTimeout(() => onchange(next), Math.min(Math.max(RUN_MS / last, FASTEST_MS), SLOWEST_MS));
    return () => clearTimeout(timer);
  });

  function goTo(wanted: number): void {
    isPlaying = false;
    onchange(Math.min(Math.max(wanted, 0), last));
  }

  function toggle(): void {
    if (!isPlaying && value === last) onchange(0);
    isPlaying = !isPlaying;
  }
</script>

{#snippet control(label: string, d: string, onclick: () => void)}
  <button data-repeats aria-label={label} title={label} {onclick}>
    <svg viewBox="0 0 12 12" width="12" height="12"><path {d} /></svg>
  </button>
{/snippet}

<div>
  {@render control(`First ${noun}`, 'M2 1.5h1.6v9H2zM10 1.5v9L4 6z', () => goTo(0))}
  {@render control(`Previous ${noun}`, 'M8 1l1.2 1.2L5.4 6l3.8 3.8L8 11L3 6z', () => goTo(value - 1))}
  {@render control(
    isPlaying ? 'Pause' : 'Play',
    isPlaying ? 'M2 1h3v10H2zM7 1h3v10H7z' : 'M2.5 0.5L11 6l-8.5 5.5z',
    toggle,
  )}
  {@render control(`Next ${noun}`, 'M4 1L2.8 2.2L6.6 6L2.8 9.8L4 11l5-5z', () => goTo(value + 1))}
  {@render control(`Last ${noun}`, 'M10 1.5H8.4v9H10zM2 1.5v9L8 6z', () => goTo(last))}
  <input
    type="range"
    aria-label={noun}
    min="0"
    max={last}
    {value}
    oninput={({ currentTarget }) => goTo(currentTarget.valueAsNumber)}
  />
  <output>{noun} {value}/{last}</output>
</div>

<style>
  div {
    display: flex;
    flex: none;
    align-items: center;
  }
  button {
    padding: 2px 6px 0;
    fill: var(--ink);
  }
  input {
    width: clamp(60px, 9vw, 200px);
    margin: 0 8px;
    outline-offset: 1px;
    accent-color: var(--accent);
  }
  output {
    min-width: 5.8em;
    font-size: 12px;
    font-variant-numeric: tabular-nums;
  }
</style>
