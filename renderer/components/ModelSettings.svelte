<script lang="ts">
  import type { LanguageModel } from '../state/language-model.svelte.ts';

  const { model }: { model: LanguageModel } = $props();
  let typed = $derived(model.folder ?? '');

  function onsubmit(event: SubmitEvent): void {
    event.preventDefault();
    void model.use(typed.trim());
  }
</script>

<button popovertarget="language-model" class:on={model.folder} title="A language model, for a second opinion">
  Model{model.folder ? ' ✓' : '…'}
</button>
<div id="language-model" popover="auto" role="dialog" aria-label="Language model">
  <p>
    Where the first repair is not sure, a language model can help to order the list. It runs on this computer, and no
    text leaves it.
  </p>
  <form {onsubmit}>
    <input
      aria-label="The model's folder"
      placeholder="The model's folder"
      spellcheck="false"
      required
      bind:value={typed}
    />
    <button>Use</button>
  </form>
  {#if model.progress !== undefined}
    <progress aria-label="Getting the model" value={model.progress}></progress>
    <button onclick={() => model.turnOff()}>Stop</button>
  {:else if model.folder}
    <button onclick={() => model.turnOff()}>Turn it off</button>
  {:else}
    <button onclick={() => model.use()}>Download SmolLM2-135M from huggingface.co (270 MB)</button>
  {/if}
  {#if model.problem}<p role="alert">{model.problem}.</p>{/if}
</div>

<style>
  div {
    inset: 46px 14px auto auto;
    width: 420px;
    padding: 4px 14px 12px;
    overflow-wrap: anywhere;
  }
  form {
    display: flex;
    gap: 6px;
    margin-bottom: 8px;
  }
  input {
    flex: 1;
    padding: 0 6px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: none;
    color: inherit;
  }
  div button {
    border-color: var(--line);
  }
  div button,
  .on {
    color: var(--accent);
  }
  [role='alert'] {
    margin-bottom: 0;
    color: var(--warning);
  }
</style>
