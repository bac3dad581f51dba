<script lang="ts">
  import './stage.css';
  import { untrack, type Component } from 'svelte';
  import ActionPicker from '../components/ActionPicker.svelte';
  import { FORMATS, type Format } from '../drawing/export.ts';
  import { GRAMMAR_STAGES, STAGES, type StageName } from '../state/stage.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import AmbiguityView from './AmbiguityView.svelte';
  import AutomatonView from './AutomatonView.svelte';
  import BarHillelView from './BarHillelView.svelte';
  import ChartView from './ChartView.svelte';
  import { provideWorkbench } from './context.ts';
  import ExpressionView from './ExpressionView.svelte';
  import LatticeView from './LatticeView.svelte';
  import MatricesView from './MatricesView.svelte';
  import NormalFormView from './NormalFormView.svelte';
  import RulesView from './RulesView.svelte';
  import SentencesView from './SentencesView.svelte';
  import TreeView from './TreeView.svelte';

  const props: { workbench: Workbench } = $props();
  const workbench = provideWorkbench(untrack(() => props.workbench));
  const { stage } = workbench;

  const VIEWS: Record<StageName, Component> = {
    Lattice: LatticeView,
    Matrices: MatricesView,
    Chart: ChartView,
    Expression: ExpressionView,
    Automaton: AutomatonView,
    Tree: TreeView,
    'Normal form': NormalFormView,
    'Bar-Hillel': BarHillelView,
    Rules: RulesView,
    Sentences: SentencesView,
    Ambiguity: AmbiguityView,
  };
  const NAMES = [...STAGES, ...GRAMMAR_STAGES];

  const View = $derived(VIEWS[stage.switches.view]);
  const formats = $derived(
    (Object.keys(FORMATS) as Format[]).slice(0, ['Lattice', 'Automaton'].includes(stage.switches.view) ? undefined : 2),
  );

  function show(name: StageName): void {
    stage.switches.view = name;
    if (stage.size === 'closed') stage.size = 'half';
  }

  function onkeydown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const step = { ArrowLeft: NAMES.length - 1, ArrowRight: 1 }[key];
    if (!step) return;
    const index = (NAMES.indexOf(stage.switches.view) + step) % NAMES.length;
    show(NAMES[index]);
    currentTarget.parentElement?.querySelectorAll('button')[index].focus();
  }
</script>

<section class="pane" aria-label="Stages">
  <header>
    <div role="tablist" aria-label="Stage">
      {#each NAMES as name, index (name)}
        {#if index > 0}<span aria-hidden="true" class:apart={index === STAGES.length}>
            {index < STAGES.length ? '›' : ''}
          </span>{/if}
        <button
          role="tab"
          aria-selected={name === stage.switches.view}
          tabindex={name === stage.switches.view ? 0 : -1}
          onclick={() => show(name)}
          {onkeydown}
        >
          {name}
        </button>
      {/each}
    </div>
    {#if stage.exportable}<ActionPicker
        label="Export"
        choices={formats}
        onpick={(index) => workbench.exportView(formats[index])}
      />{/if}
    <button onclick={() => (stage.size = stage.size === 'full' ? 'half' : 'full')}>
      {stage.size === 'full' ? 'Restore' : 'Enlarge'}
    </button>
    <button onclick={() => (stage.size = stage.size === 'closed' ? 'half' : 'closed')}>
      {stage.size === 'closed' ? 'Show' : 'Hide'}
    </button>
  </header>
  {#if stage.size !== 'closed'}
    <div role="tabpanel" aria-label={stage.switches.view}>
      {#if stage.subject}<View />{:else}<p>The stages are drawn here once there is a result.</p>{/if}
    </div>
  {/if}
</section>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    height: 36px;
    padding: 0 5px;
    color: var(--muted);
    font-size: 12px;
  }
  [role='tablist'] {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 2px;
    overflow-x: auto;
    font-size: 13px;
    scrollbar-width: none;
  }
  [aria-selected='true'] {
    background: var(--selected);
    color: var(--accent);
    text-shadow: 0 0 0.4px;
  }
  .apart {
    height: 16px;
    margin: 0 8px;
    border-left: 1px solid var(--line);
  }
  [role='tabpanel'] {
    display: grid;
    flex: 1;
    min-height: 0;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    border-top: 1px solid var(--line);
  }
  p {
    place-self: center;
    color: var(--muted);
  }
</style>
