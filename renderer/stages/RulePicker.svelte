<script lang="ts">
  import { useWorkbench } from './context.ts';

  const { names }: { names: readonly string[] } = $props();
  const { stage } = useWorkbench();
</script>

<label>
  Rule
  <select value={stage.ruleAmong(names)} onchange={({ currentTarget }) => (stage.rule = currentTarget.value)}>
    {#each names as name (name)}<option>{name}</option>{/each}
  </select>
</label>
