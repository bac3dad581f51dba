<script lang="ts" generics="Diagram extends StateDiagram<object>">
  import type { StateDiagram } from '../../core/protocol/index.ts';
  import Segments from '../components/Segments.svelte';
  import type { Drawing, Tool } from '../state/drawing.svelte.ts';
  import { useWorkbench } from './context.ts';

  /** `prompt` asks for an arc's label, and `placeholder` is what an arc gets with none. */
  const { drawing, prompt, placeholder }: { drawing: Drawing<Diagram>; prompt: string; placeholder: string } = $props();

  const HINTS: Record<Tool, string> = {
    move: 'Drag a state to move it. Click one to change it.',
    state: 'Click where a new state goes.',
    arc: 'Click the state that it leaves, and then the one that it enters.',
  };

  const { stage } = useWorkbench();
  const { drawn, chosen } = $derived(drawing);

  function choose(tool: Tool): void {
    drawing.tool = tool;
    stage.pick({ state: undefined });
  }
</script>

<Segments
  label="Tool"
  options={{ move: 'Move', state: 'Add state', arc: 'Add arc' }}
  bind:value={() => drawing.tool, choose}
/>
{#if drawing.tool === 'arc'}
  <label>{prompt} <input {placeholder} bind:value={() => drawing.label, (label) => (drawing.label = label)} /></label>
{/if}
<p class="quiet">{HINTS[drawing.tool]}</p>
{#if drawn && chosen >= 0}
  {@const { name, final } = drawn.states[chosen]}
  <h3>State <code>{name}</code></h3>
  <label><input type="checkbox" checked={final} onchange={() => drawing.setFinal(!final)} /> Final</label>
  <div class="actions">
    {#if chosen > 0}<button class="action" onclick={() => drawing.makeStart()}>Make it the start</button>{/if}
    {#if drawn.states.length > 1}<button class="action" onclick={() => drawing.removeState()}>Remove it</button>{/if}
  </div>
  <div class="chips" role="group" aria-label="Its arcs">
    {#each drawn.arcs as { from, to, label }, index (index)}
      {#if from === chosen}
        <button title="Remove this arc" onclick={() => drawing.removeArc(index)}>
          {label}
          {drawn.isStacked ? '· to' : '→'}
          {drawn.states[to].name} ✕
        </button>
      {/if}
    {/each}
  </div>
{/if}
