<script lang="ts">
  import icon from '../../assets/icon.svg';
  import { LIMITS } from '../../core/protocol/index.ts';
  import { LESSONS } from '../state/lesson.svelte.ts';
  import { theme } from '../state/theme.svelte.ts';
  import type { Workbench } from '../state/workbench.svelte.ts';
  import Menu from './Menu.svelte';
  import GrammarSettings from './GrammarSettings.svelte';
  import ModelSettings from './ModelSettings.svelte';

  const { workbench }: { workbench: Workbench } = $props();

  const RADII = Array.from({ length: LIMITS.radius.max }, (_, index) => index + 1);
  const isBuiltin = $derived(!workbench.current || workbench.current.builtin !== undefined);
  const groups = $derived([
    { label: 'Built in', workspaces: workbench.workspaces.filter(({ builtin }) => builtin) },
    { label: 'Yours', workspaces: workbench.workspaces.filter(({ builtin }) => !builtin) },
  ]);
</script>

<header>
  <h1><img src={icon} alt="" width="22" height="22" /> Nearmiss</h1>
  <label>
    <span>Language</span>
    <select aria-label="Language" bind:value={workbench.current}>
      {#each groups.filter(({ workspaces }) => workspaces.length > 0) as { label, workspaces } (label)}
        <optgroup {label}>
          {#each workspaces as workspace (workspace)}<option value={workspace}>{workspace.title}</option>{/each}
        </optgroup>
      {/each}
    </select>
  </label>
  <GrammarSettings {workbench} />
  <button
    title={isBuiltin ? 'Put this language back as it came' : 'Close this grammar'}
    disabled={isBuiltin && !workbench.current?.isTouched}
    onclick={() => workbench.run('close')}
  >
    {isBuiltin ? 'Reset' : 'Close'}
  </button>
  <Menu
    label="New grammar"
    choices={['Textbook (.nmt)', 'Native (.nmg)', 'Plain (.tidy)']}
    onpick={(index) => workbench.run((['new-textbook', 'new-native', 'new-plain'] as const)[index])}
  />
  <Menu
    label="Lessons"
    choices={LESSONS.map(({ title }) => title)}
    onpick={(index) => workbench.startLesson(LESSONS[index])}
  />
  <button title="A link to this grammar, text and view" onclick={() => workbench.run('copy-link')}>Copy link</button>
  <label class="settings">
    <span>Radius</span>
    <select aria-label="Radius" bind:value={workbench.radius}>
      <option value={undefined}>Auto</option>
      {#each RADII as radius (radius)}<option value={radius}>{radius}</option>{/each}
    </select>
  </label>
  <label>
    <span>Engine</span>
    <select aria-label="Engine" bind:value={workbench.backend}>
      <option value="auto">Auto</option>
      <option value="cpu">CPU</option>
      <option value="gpu">GPU</option>
      <option value="reference">Reference</option>
    </select>
  </label>
  {#if workbench.host.runsLanguageModels}<ModelSettings model={workbench.languageModel} />{/if}
  <label>
    <span>Theme</span>
    <select aria-label="Theme" bind:value={theme.scheme}>
      <option value={undefined}>System</option>
      <option value="light">Light</option>
      <option value="dark">Dark</option>
    </select>
  </label>
</header>

<style>
  header {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 10px;
    padding: 9px 14px;
  }
  h1,
  label {
    display: flex;
    align-items: center;
    gap: 7px;
    min-width: 0;
  }
  h1 {
    flex: none;
    margin: 0 10px 0 0;
    font-size: 15px;
    font-weight: 650;
    letter-spacing: -0.01em;
  }
  span {
    color: var(--muted);
  }
  select {
    max-width: 12em;
    field-sizing: content;
  }
  .settings {
    margin-left: auto;
  }
  .settings,
  .settings ~ label {
    flex: none;
  }
  @media (max-width: 1200px) {
    h1 {
      margin: 0;
      font-size: 0;
    }
    header {
      gap: 4px;
    }
    label:first-of-type span {
      display: none;
    }
  }
  @media (max-width: 1000px) {
    label:not(.settings) span {
      display: none;
    }
  }
</style>
