<script lang="ts">
  import type { LessonProgress } from '../state/lesson.svelte.ts';

  const { progress, onclose }: { progress: LessonProgress; onclose: () => void } = $props();

  const { title, steps } = $derived(progress.lesson);
  const { text, question } = $derived(steps[progress.index]);
  const given = $derived(progress.answers[progress.index] as string | undefined);
  const isLast = $derived(progress.index === steps.length - 1);
</script>

{#snippet prose(written: string)}
  {#each written.split('`') as part, index (index)}{#if index % 2 === 1}<code>{part}</code>{:else}{part}{/if}{/each}
{/snippet}

<section class="pane" aria-label="Lesson">
  <header>
    <h3>{title} <span>{progress.index + 1}/{steps.length}</span></h3>
    {#if progress.index > 0}<button onclick={() => progress.goTo(progress.index - 1)}>Back</button>{/if}
    <button class="next" onclick={() => (isLast ? onclose() : progress.goTo(progress.index + 1))}>
      {isLast ? 'Finish' : 'Next'}
    </button>
    <button aria-label="Close the lesson" onclick={onclose}>✕</button>
  </header>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
  <div class="body" aria-live="polite" tabindex="0">
    <p>{@render prose(text)}</p>
    {#if question}
      <p><b>{@render prose(question.prompt)}</b></p>
      <div class="chips" role="group" aria-label="Answers">
        {#each question.choices as choice (choice)}
          <button
            class:right={given !== undefined && choice === question.answer}
            aria-pressed={choice === given}
            onclick={() => progress.answer(choice)}
          >
            {choice}
          </button>
        {/each}
      </div>
      {#if given !== undefined}
        <p {@attach (element) => element.scrollIntoView({ block: 'nearest' })}>
          <b>{given === question.answer ? 'Right.' : `Not quite: it is ${question.answer}.`}</b>
          {@render prose(question.explanation)}
        </p>
      {/if}
    {/if}
  </div>
</section>

<style>
  section {
    background: color-mix(in srgb, var(--accent) 5%, var(--paper));
  }
  header {
    display: flex;
    align-items: center;
    gap: 2px;
    padding: 5px 5px 0 14px;
  }
  h3 {
    flex: 1;
    margin: 0;
    font-size: 13px;
  }
  h3 span {
    color: var(--muted);
    font-weight: 400;
  }
  .next {
    background: var(--accent);
    color: var(--paper);
    font-weight: 600;
  }
  .body {
    padding: 0 14px 6px;
    overflow: auto;
    scrollbar-width: thin;
  }
  p {
    margin: 5px 0;
  }
  b {
    font-weight: 600;
  }
  code {
    font: 12px var(--mono);
    font-variant-ligatures: none;
    white-space: nowrap;
  }
  .chips button {
    padding: 0 10px;
    background: var(--paper);
  }
  .chips [aria-pressed='true'] {
    border-color: var(--ink);
  }
  .chips .right {
    border-color: var(--insert);
    color: var(--insert);
    font-weight: 700;
  }
</style>
