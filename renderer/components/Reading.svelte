<!-- How a textbook grammar was read. A click writes the line that overrules a guess. -->
<script lang="ts">
  import type { Reading } from '../../core/protocol/index.ts';

  const { reading, onoverride }: { reading: Reading; onoverride: (line: string) => void } = $props();

  const OTHERWISE = {
    '@terminals': 'one terminal',
    '@nonterminals': 'a nonterminal',
    '@cut': 'separate letters',
  } as Record<string, string>;
</script>

<section aria-label="Read as">
  <p>
    <span>Start</span> <code class="role-definition">{reading.start}</code>
    {#if reading.nonterminals.length > 1}
      <span>Other nonterminals</span>
      {#each reading.nonterminals.filter((name) => name !== reading.start) as name (name)}
        <button class="role-definition" title="Start from {name}" onclick={() => onoverride(`@start ${name}`)}>
          {name}
        </button>
      {/each}
    {/if}
    <span>Terminals</span>
    {#each reading.terminals as name (name)}<code class="role-string">{name}</code>{:else}<code>none</code>{/each}
  </p>
  {#if reading.guesses.length > 0}
    <p>
      <span>Guessed</span>
      {#each reading.guesses as { kind, text, readAs, override } (text)}
        <button
          class="guess"
          title="Read {text} as {OTHERWISE[override.split(' ')[0]]} instead"
          onclick={() => onoverride(override)}
        >
          {text} <i>{kind === 'cut' ? '=' : 'is'}</i>
          {#if kind === 'cut'}{readAs}{:else}<i>{readAs}</i>{/if}
        </button>
      {/each}
    </p>
  {/if}
</section>

<style>
  section {
    padding: 3px 13px;
    font-size: 12px;
  }
  p {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 2px 7px;
    margin: 2px 0;
  }
  span:not(:first-child) {
    margin-left: 8px;
  }
  span,
  i {
    color: var(--muted);
    font: 12px var(--sans);
  }
  code,
  button {
    height: 20px;
    font-family: var(--mono);
    font-variant-ligatures: none;
  }
  button {
    padding: 0 5px;
    border-color: var(--line);
  }
</style>
