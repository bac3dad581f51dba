<script lang="ts">
  import './stage.css';
  import { untrack, type Component } from 'svelte';
  import { VIEW_GROUPS, type StageName } from '../state/stage.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import AmbiguityView from './AmbiguityView.svelte';
  import AutomatonView from './AutomatonView.svelte';
  import BarHillelView from './BarHillelView.svelte';
  import ChartView from './ChartView.svelte';
  import { provideWorkbench } from './context.ts';
  import ExpressionView from './ExpressionView.svelte';
  import LatticeView from './LatticeView.svelte';
  import MatricesView from './MatricesView.svelte';
  import DerivationView from './DerivationView.svelte';
  import ExportPanel from './ExportPanel.svelte';
  import MachineView from './MachineView.svelte';
  import ParseTableView from './ParseTableView.svelte';
  import SetsView from './SetsView.svelte';
  import TokensView from './TokensView.svelte';
  import TransformView from './TransformView.svelte';
  import TriangleView from './TriangleView.svelte';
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
    Tokens: TokensView,
    Derivation: DerivationView,
    Sets: SetsView,
    Transform: TransformView,
    'Bar-Hillel': BarHillelView,
    Rules: RulesView,
    Sentences: SentencesView,
    Ambiguity: AmbiguityView,
  };
  const NAMES = Object.values(VIEW_GROUPS).flat();
  /** Each of these is made from the one before. */
  const FOLLOWERS: readonly StageName[] = ['Matrices', 'Chart', 'Expression', 'Automaton'];

  const View = $derived.by(() => {
    if (stage.switches.view === 'Lattice' && stage.subject?.against) return MachineView;
    if (stage.switches.view === 'Sets' && stage.switches.setsAs !== 'sets') return ParseTableView;
    return stage.isTriangle ? TriangleView : VIEWS[stage.switches.view];
  });

  function onkeydown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const step = { ArrowLeft: NAMES.length - 1, ArrowRight: 1 }[key];
    if (!step) return;
    const index = (NAMES.indexOf(stage.switches.view) + step) % NAMES.length;
    stage.show(NAMES[index]);
    currentTarget.closest('header')?.querySelectorAll('button')[index].focus();
  }
</script>

<section class="pane" aria-label="Stages">
  <header>
    <nav aria-label="Views">
      {#each Object.entries(VIEW_GROUPS) as [group, names] (group)}
        <div class="group">
          <span class="title" aria-hidden="true">{group}</span>
          <div role="tablist" aria-label={group}>
            {#each names as name (name)}
              {#if FOLLOWERS.includes(name)}<span aria-hidden="true">›</span>{/if}
              <button
                role="tab"
                aria-selected={name === stage.switches.view}
                tabindex={name === stage.switches.view ? 0 : -1}
                onclick={() => stage.show(name)}
                {onkeydown}
              >
                {name === 'Sets' ? 'Sets and tables' : name}
              </button>
            {/each}
          </div>
        </div>
      {/each}
    </nav>
    <ExportPanel source={stage.exportable} />
    <button onclick={() => (stage.size = stage.size === 'full' ? 'half' : 'full')}>
      {stage.size === 'full' ? 'Restore' : 'Enlarge'}
    </button>
    <button onclick={() => (stage.size = stage.size === 'closed' ? 'half' : 'closed')}>
      {stage.size === 'closed' ? 'Show' : 'Hide'}
    </button>
  </header>
  {#if stage.size !== 'closed'}
    <div role="tabpanel" aria-label={stage.switches.view}>
      {#if stage.subject}<View />{:else}<p>The views are drawn here once there is a result.</p>{/if}
    </div>
  {/if}
</section>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    height: 44px;
    padding: 0 5px;
    color: var(--muted);
    font-size: 12px;
  }
  nav {
    display: flex;
    flex: 1;
    overflow-x: auto;
    scrollbar-width: none;
  }
  .group + .group {
    margin-left: 6px;
    padding-left: 6px;
    border-left: 1px solid var(--line);
  }
  .title {
    display: block;
    padding-left: 7px;
    font-size: 9.5px;
    font-weight: 650;
    letter-spacing: 0.07em;
    line-height: 12px;
    text-transform: uppercase;
  }
  [role='tablist'] {
    display: flex;
    align-items: center;
    font-size: 13px;
  }
  [role='tab'] {
    height: 24px;
    padding: 0 6px;
    color: var(--ink);
  }
  [aria-selected='true'] {
    background: var(--selected);
    color: var(--accent);
    text-shadow: 0 0 0.4px;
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
