<!-- The frame of every view: one sentence, the figure, and details of what is selected. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { FigureSource } from '../drawing/export.ts';
  import type { Key } from '../drawing/shapes.ts';
  import type { QueryStatus } from '../state/query.svelte.ts';
  import { useWorkbench, type Pointing } from './context.ts';
  import Legend from './Legend.svelte';
  import Stepper from './Stepper.svelte';

  interface Props {
    /** For its exports. The default is its tab's. */
    name?: string;
    caption: string;
    legend?: readonly Key[];
    steps?: FigureSource['steps'] & { onchange: (step: number) => void };
    /** The queries that the figure needs. */
    needs: readonly QueryStatus[];
    /** Without it, the table is drawn. */
    figure?: FigureSource['figure'];
    diagram?: FigureSource['diagram'];
    table?: FigureSource['table'];
    pointing?: Pointing;
    /** Shown in place of a figure with nothing in it. */
    empty?: string;
    controls?: Snippet;
    children: Snippet;
    details: Snippet;
  }
  const {
    name,
    caption,
    legend = [],
    steps,
    needs,
    figure,
    diagram,
    table,
    pointing,
    empty,
    controls,
    children,
    details,
  }: Props = $props();

  const workbench = useWorkbench();
  const { stage } = workbench;
  const activity = $derived(needs.find((query) => query.activity)?.activity);
  const problem = $derived(activity ? undefined : needs.find((query) => query.problem)?.problem);
  const smaller = $derived((stage.subject?.radius ?? 0) - 1);

  $effect(() => {
    const source = { name: name ?? stage.switches.view.toLowerCase(), caption, legend, steps, figure, diagram, table };
    stage.exportable = problem || empty ? undefined : source;
    [stage.pointedRule, stage.pointedText] = activity ? [] : [pointing?.rule, pointing?.text];
    return () => (stage.exportable = stage.pointedRule = stage.pointedText = undefined);
  });
</script>

<div class="view" class:enlarged={stage.size === 'full'}>
  <div class="top">
    <p class="caption">{caption}</p>
    {#if steps && steps.last > 0 && !problem && !empty}<Stepper {...steps} />{/if}
    {@render controls?.()}
  </div>
  <div class="figure" aria-busy={activity !== undefined}>
    {#if problem}
      <div class="message">
        <p>{problem.isTooLarge ? 'This is too large to show. ' : ''}{problem.message}.</p>
        {#if problem.isTooLarge && smaller > 0 && stage.switches.view !== 'Sets'}<button
            onclick={() => (workbench.radius = smaller)}
          >
            Use radius {smaller}
          </button>{/if}
      </div>
    {:else if empty}
      <p class="message">{empty}</p>
    {:else}
      <div class="content">{@render children()}</div>
    {/if}
    {#if activity}
      <div class="activity">
        <progress aria-label="Progress"></progress> <span>{activity}…</span>
        <button onclick={() => (stage.size = 'closed')}>Stop</button>
      </div>
    {/if}
  </div>
  {#if legend.length > 0 && !problem && !empty}<Legend keys={legend} />{/if}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <aside class="details" aria-label="Details" tabindex="0">{@render details()}</aside>
</div>

<style>
  .enlarged {
    --figure-text: clamp(16px, 1.4vw, 26px);
  }
  .enlarged .caption {
    color: var(--ink);
    font-size: clamp(15px, 1.1vw, 21px);
  }
  .view {
    display: grid;
    grid-template: auto minmax(0, 1fr) auto / minmax(0, 1fr) clamp(240px, 24%, 380px);
  }
  .top {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0 14px;
    min-height: 32px;
    padding: 3px 8px 0 14px;
  }
  .caption {
    flex: 1 1 240px;
    margin: 0;
    color: var(--muted);
    font-size: 12.5px;
    line-height: 1.25;
  }
  .figure {
    position: relative;
    grid-row: 2;
  }
  .content,
  .message {
    position: absolute;
    inset: 0;
    display: flex;
  }
  [aria-busy='true'] > .content {
    opacity: 0.3;
    transition: opacity 0.15s 0.25s;
  }
  .message {
    flex-direction: column;
    align-items: center;
    justify-content: center;
    margin: 0 32px;
    color: var(--muted);
    text-align: center;
  }
  .message button,
  .activity button {
    border-color: var(--line);
    color: var(--accent);
  }
  .activity {
    position: absolute;
    top: 50%;
    left: 50%;
    display: flex;
    align-items: center;
    gap: 10px;
    padding: 7px 8px 7px 14px;
    border: 1px solid var(--line);
    border-radius: 9px;
    background: var(--paper);
    white-space: nowrap;
    translate: -50% -50%;
    accent-color: var(--accent);
    animation: appear 0.3s step-end;
  }
  progress {
    width: 56px;
  }
  @keyframes appear {
    from {
      visibility: hidden;
    }
  }
  aside {
    grid-area: 1 / 2 / 4;
    padding: 10px 12px;
    overflow: auto;
    border-left: 1px solid var(--line);
    font-size: 12.5px;
    scrollbar-width: thin;
  }
</style>
