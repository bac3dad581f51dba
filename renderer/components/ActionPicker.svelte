<!-- A menu of actions. It is a native list that always shows its own label. -->
<script lang="ts">
  const { label, choices, onpick }: { label: string; choices: readonly string[]; onpick: (index: number) => void } =
    $props();

  function onchange({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    const index = currentTarget.selectedIndex - 1;
    currentTarget.selectedIndex = 0;
    onpick(index);
  }
</script>

<select aria-label={label} {onchange}>
  <option hidden selected>{label}</option>
  {#each choices as choice, index (index)}<option>{choice}</option>{/each}
</select>

<style>
  select {
    flex: none;
    max-width: 9.5em;
    border-color: transparent;
    background-color: transparent;
    field-sizing: content;
  }
  select:hover {
    background-color: var(--hover);
  }
  option {
    background: var(--paper);
  }
</style>
