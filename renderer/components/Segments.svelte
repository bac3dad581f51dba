<script lang="ts" generics="Value extends string">
  let {
    label,
    options,
    value = $bindable(),
  }: { label: string; options: Partial<Record<Value, string>>; value: Value } = $props();
</script>

<div role="group" aria-label={label}>
  {#each Object.keys(options) as Value[] as option (option)}
    <button aria-pressed={option === value} onclick={() => (value = option)}>{options[option]}</button>
  {/each}
</div>

<style>
  div {
    display: flex;
    flex: none;
    margin: 2px 0;
    padding: 1px;
    border-radius: 7px;
    background: var(--hover);
    font-size: 12px;
  }
  button {
    flex: auto;
    height: 24px;
  }
  button[aria-pressed='true'] {
    border-color: var(--line);
    background: var(--paper);
    color: var(--accent);
  }
</style>
