<script lang="ts">
  import './stage.css';
  import { untrack } from 'svelte';
  import { fills } from '../components/measures.svelte.ts';
  import { VIEW_GROUPS, type StageName } from '../state/scene.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import { provideWorkbench } from './context.ts';
  import ExportPanel from './ExportPanel.svelte';

  const props: { workbench: Workbench } = $props();
  const workbench = provideWorkbench(untrack(() => props.workbench));
  const { stage } = workbench;

  const NAMES = Object.values(VIEW_GROUPS).flat();
  /** Each of these is made from the one before. */
  const FOLLOWERS: readonly StageName[] = ['Matrices', 'Chart', 'Expression', 'Automaton'];

  const hasSubject = $derived(stage.subject !== undefined);

  function onkeydown({ key, currentTarget }: KeyboardEvent & { currentTarget: HTMLElement }): void {
    const step = { ArrowLeft: NAMES.length - 1, ArrowRight: 1 }[key];
    if (!step) return;
    const index = (NAMES.indexOf(stage.switches.view) + step) % NAMES.length;
    stage.show(NAMES[index]);
    currentTarget.closest('header')?.querySelectorAll('button')[index].focus();
  }
</script>

{#snippet sizer(label: string, size: typeof stage.size, d: string)}
  <button aria-label={label} title={label} onclick={() => (stage.size = size)}>
    <svg viewBox="0 0 12 12" width="12" height="12"><path {d} /></svg>
  </button>
{/snippet}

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
    {#if stage.size === 'full'}
      {@render sizer('Restore', 'half', 'M1 7h4v4M11 5H7V1M5 7l-4 4M7 5l4-4')}
    {:else}
      {@render sizer('Enlarge', 'full', 'M1 7v4h4M11 5V1H7M5 7l-4 4M7 5l4-4')}
    {/if}
    {#if stage.size === 'closed'}
      {@render sizer('Show', 'half', 'M1.5 8L6 3.5L10.5 8')}
    {:else}
      {@render sizer('Hide', 'closed', 'M1.5 4L6 8.5L10.5 4')}
    {/if}
  </header>
  <div class="room" {@attach fills('stage')}>
    {#if stage.size !== 'closed'}
      <div role="tabpanel" aria-label={stage.switches.view}>
        {#if hasSubject}
          {#await import('./CurrentView.svelte')}
            <p aria-busy="true"></p>
          {:then { default: CurrentView }}
            <CurrentView />
          {:catch}
            <p>The views could not be loaded. Reload the page.</p>
          {/await}
        {:else}
          <p>The views are drawn here once there is a result.</p>
        {/if}
      </div>
    {/if}
  </div>
</section>

<style>
  header {
    display: flex;
    flex: none;
    align-items: center;
    padding: 4px 5px;
    color: var(--muted);
    font-size: 12px;
  }
  nav {
    display: flex;
    flex: 1;
    flex-wrap: wrap;
    gap: 1px 12px;
  }
  svg {
    fill: none;
    stroke: currentColor;
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-width: 1.4;
    vertical-align: -1px;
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
  .room {
    flex: 1;
    min-height: 0;
  }
  [role='tabpanel'] {
    display: grid;
    height: 100%;
    grid-template: minmax(0, 1fr) / minmax(0, 1fr);
    border-top: 1px solid var(--line);
  }
  p {
    place-self: center;
    color: var(--muted);
  }
  /* Where the tabs take two lines, a group's title stands before them. */
  @container (max-width: 1180px) {
    .group {
      display: flex;
      align-items: baseline;
    }
    .title {
      padding-right: 2px;
    }
  }
</style>
