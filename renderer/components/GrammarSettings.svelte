<!-- A grammar's own settings, the names that exist, and the stand-ins for code that is not run. -->
<script lang="ts">
  import type { Setting } from '../../core/protocol/index.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';

  const { workbench }: { workbench: Workbench } = $props();

  const settings = $derived(workbench.results.check?.report.settings ?? []);
  const standIns = $derived(settings.filter(({ about }) => about));

  function choose(setting: string, value: string): void {
    const { current } = workbench;
    if (current) current.settings = { ...current.settings, [setting]: value };
  }
</script>

{#snippet picker({ name, values, value }: Setting)}
  <select aria-label="Setting {name}" {value} onchange={({ currentTarget }) => choose(name, currentTarget.value)}>
    {#each values as each (each)}<option>{each}</option>{/each}
  </select>
{/snippet}

{#each settings.filter(({ about }) => !about) as setting (setting.name)}
  <label><span class="name">{setting.name}</span> {@render picker(setting)}</label>
{/each}
{#if workbench.current && workbench.results.check?.report.hasSignatures}
  <button popovertarget="names" title="The sheets, tables, controls and functions that exist">Names…</button>
  <div id="names" popover="auto">
    <label for="name-list">The names that exist, one a line. They are accepted, and preferred in repairs.</label>
    <textarea id="name-list" rows="8" spellcheck="false" bind:value={workbench.current.names}></textarea>
  </div>
{/if}
{#if standIns.length > 0}
  <button popovertarget="stand-ins" title="What takes the place of the grammar's code">Stand-ins…</button>
  <div id="stand-ins" popover="auto" role="group" aria-label="Stand-ins">
    {#each standIns as setting (setting.name)}
      <label>{@render picker(setting)} {setting.about}</label>
    {/each}
  </div>
{/if}

<style>
  label {
    display: flex;
    flex: none;
    align-items: center;
    gap: 7px;
  }
  .name {
    color: var(--muted);
    text-transform: capitalize;
  }
  div {
    inset: 46px auto auto 120px;
    max-width: 640px;
    max-height: 70vh;
    padding: 8px 14px;
    overflow-wrap: anywhere;
  }
  div label {
    padding: 3px 0;
  }
  textarea {
    width: 100%;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: none;
    color: inherit;
    font-family: var(--mono);
  }
  select {
    flex: none;
  }
  @media (max-width: 1000px) {
    .name {
      display: none;
    }
  }
</style>
