<!-- A grade's verdict, with its counterexamples and its requirements. -->
<script lang="ts">
  import { isFullMarks, remarksOn, sentenceText, verdictText, type Grade } from '../../core/protocol/index.ts';

  const { grade, ontry }: { grade: Grade; ontry: (text: string) => void } = $props();

  const colour = $derived(
    isFullMarks(grade) ? 'insert' : grade.verdict === 'differs' || grade.verdict === 'unreadable' ? 'error' : 'warning',
  );
</script>

<p role="status" style:color="var(--{colour})"><b>{verdictText(grade)}.</b></p>
{#each remarksOn(grade) as { text, tokens }, index (index)}
  <p>
    {text}
    {#if tokens}<button title="Put it in the snippet" onclick={() => ontry(tokens.join(' '))}>
        {sentenceText(tokens)}
      </button>{/if}
  </p>
{/each}

<style>
  p {
    margin: 5px 0;
    overflow-wrap: anywhere;
  }
  b {
    font-weight: 600;
  }
  button {
    height: auto;
    min-height: 24px;
    border-color: var(--line);
    background: var(--paper);
    font: 12px var(--mono);
    font-variant-ligatures: none;
    text-align: left;
    white-space: normal;
  }
</style>
