<script lang="ts">
  import type { RuleLine } from '../../core/protocol/index.ts';
  import { ruleText, SIGNS } from '../pictures/rules.ts';

  interface Props {
    lines: readonly RuleLine[];
    total: number;
    selected: RuleLine | undefined;
    onmore: () => void;
  }
  let { lines, total, selected = $bindable(), onmore }: Props = $props();

  /** Up to this many rules are shown in one column. */
  const FEW = 12;
  const widest = $derived(
    Math.min(
      lines.reduce((most, line) => Math.max(most, ruleText(line).length), 20),
      60,
    ),
  );
</script>

<div>
  <ul
    aria-label="Rules"
    style:grid-template-columns={lines.length > FEW
      ? `repeat(auto-fill, minmax(min(${widest + 6}ch, 100%), 1fr))`
      : 'minmax(0, max-content)'}
  >
    {#each lines as line, index (index)}
      <li>
        <button class={line.status} aria-pressed={line === selected} onclick={() => (selected = line)}>
          <b>{SIGNS[line.status]}</b><span>{ruleText(line)}</span>
        </button>
      </li>
    {/each}
  </ul>
  {#if total > lines.length}<button class="more" onclick={onmore}>
      Show more of the {total.toLocaleString('en-US')}
    </button>{/if}
</div>

<style>
  div {
    flex: 1;
    padding: 2px 10px 10px;
    overflow: auto;
    scrollbar-width: thin;
  }
  ul {
    display: grid;
    gap: 1px 6px;
    margin: 0;
    padding: 0;
    font: var(--figure-text) / 1.5 var(--mono);
    font-variant-ligatures: none;
    list-style: none;
  }
  li button {
    display: flex;
    width: 100%;
    height: auto;
    min-height: 24px;
    padding: 2px 4px;
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  b {
    flex: 0 0 2ch;
  }
  .added {
    color: var(--accent);
  }
  .removed {
    background: none;
    color: var(--muted);
    text-decoration: none;
  }
  .removed span {
    text-decoration: line-through;
  }
  .lit {
    background: color-mix(in srgb, var(--lit) 25%, transparent);
  }
  [aria-pressed='true'] {
    border-color: var(--accent);
  }
  .more {
    color: var(--accent);
  }
</style>
