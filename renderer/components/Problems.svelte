<script lang="ts">
  import type { Diagnostic } from '../../core/base/errors.ts';

  const { diagnostics, onpick }: { diagnostics: readonly Diagnostic[]; onpick: (diagnostic: Diagnostic) => void } =
    $props();
</script>

{#if diagnostics.length > 0}
  <ul aria-label="Problems">
    {#each diagnostics as diagnostic, index (index)}
      <li>
        <button onclick={() => onpick(diagnostic)}>
          <span class="place" style:color="var(--{diagnostic.severity})">
            {diagnostic.severity}
            {diagnostic.line}:{diagnostic.column}
          </span>
          <span>{diagnostic.message}. <span class="hint">{diagnostic.hint}</span></span>
        </button>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    flex: none;
    max-height: 30%;
    margin: 0;
    padding: 4px;
    overflow: auto;
    border-top: 1px solid var(--line);
    list-style: none;
  }
  button {
    display: flex;
    gap: 10px;
    width: 100%;
    height: auto;
    padding: 4px 9px;
    text-align: left;
    white-space: normal;
    overflow-wrap: anywhere;
  }
  .place {
    flex: none;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
  .hint {
    color: var(--muted);
  }
</style>
