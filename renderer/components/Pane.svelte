<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { DocumentRole } from '../../core/protocol/index.ts';
  import type { Verdict } from './status.ts';

  interface Props {
    title: string;
    /** It stands first, in the title's place. */
    verdict?: Verdict;
    detail: string;
    /** What a file dropped here becomes. */
    role?: DocumentRole;
    actions?: Snippet;
    children: Snippet;
  }
  const { title, verdict, detail, role, actions, children }: Props = $props();
</script>

<section class="pane" aria-label={title} data-role={role}>
  <header>
    <div class="title">
      <h2 hidden={verdict !== undefined}>{title}</h2>
      <span role="status">
        {#if verdict}<b style:color="var(--{verdict.colour})">{verdict.word}</b>{detail && ' · '}{/if}{detail}
      </span>
    </div>
    <div class="tools">{@render actions?.()}</div>
  </header>
  {@render children()}
</section>

<style>
  header {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    min-height: 32px;
    padding: 1px 5px 1px 14px;
    border-bottom: 1px solid var(--line);
    color: var(--muted);
    font-size: 12px;
  }
  div {
    display: flex;
    align-items: center;
  }
  .title {
    flex: 1 1 auto;
    min-height: 24px;
  }
  .tools {
    flex-wrap: wrap;
    margin-left: auto;
  }
  h2 {
    margin: 0 8px 0 0;
    color: var(--ink);
    font-size: 11px;
    font-weight: 650;
    letter-spacing: 0.07em;
    text-transform: uppercase;
  }
  b {
    font-size: 15px;
    font-weight: 650;
  }
  section:focus-within h2 {
    color: var(--accent);
  }
  span {
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
  }
  @container (max-width: 560px) {
    header :global(button:not([role='menuitem'])) {
      padding-inline: 3px;
    }
  }
</style>
