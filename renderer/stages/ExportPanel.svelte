<script lang="ts">
  import type { ExportOptions, FigureSource } from '../drawing/export.ts';
  import Segments from '../components/Segments.svelte';
  import { useWorkbench } from './context.ts';

  const { source }: { source: FigureSource | undefined } = $props();
  const workbench = useWorkbench();

  const options = $state<ExportOptions>({
    format: 'PNG',
    scheme: 'light',
    withSelection: true,
    withCaption: true,
    allSteps: false,
  });
  const formats = $derived({
    PNG: 'PNG',
    SVG: 'SVG',
    ...(source?.diagram && { DOT: 'DOT', TikZ: 'TikZ' }),
    ...(source?.table && { Text: 'Text', CSV: 'CSV', LaTeX: 'LaTeX' }),
  });
  const isImage = $derived(options.format === 'PNG' || options.format === 'SVG');
  let panel: HTMLElement;

  $effect(() => {
    if (source && !(options.format in formats)) options.format = 'PNG';
  });

  function save(): void {
    panel.hidePopover();
    void workbench.exportView({ ...options });
  }
</script>

<button class="opener" popovertarget="export" disabled={!source}>Export…</button>
<div bind:this={panel} id="export" popover role="dialog" aria-label="Export">
  <Segments label="Format" options={formats} bind:value={options.format} />
  {#if isImage}
    <Segments label="Colours" options={{ light: 'Light', dark: 'Dark' }} bind:value={options.scheme} />
    <label><input type="checkbox" bind:checked={options.withSelection} /> With the selection</label>
    <label><input type="checkbox" bind:checked={options.withCaption} /> With caption and legend</label>
    {#if source?.steps}
      {@const { noun } = source.steps}
      <label><input type="checkbox" bind:checked={options.allSteps} /> Every {noun}, in a zip</label>
    {/if}
    <p>
      {options.format === 'PNG'
        ? 'A slide of 1920 × 1080, or several if it is large.'
        : 'Whole, and as large as the figure is.'}
    </p>
  {/if}
  <button class="primary" onclick={save}>Save the figure</button>
</div>

<style>
  .opener {
    anchor-name: --export;
  }
  [popover] {
    inset: auto;
    width: 250px;
    margin: 4px;
    padding: 10px;
    border-radius: 9px;
    font-size: 12.5px;
    position-anchor: --export;
    position-area: bottom span-left;
    position-try-fallbacks: flip-block;
  }
  label {
    display: flex;
    align-items: center;
    gap: 4px;
    min-height: 24px;
    accent-color: var(--accent);
  }
  p {
    margin: 4px 0;
    color: var(--muted);
  }
  .primary {
    width: 100%;
    margin-top: 4px;
    background: var(--accent);
    color: var(--paper);
    font-weight: 600;
  }
</style>
