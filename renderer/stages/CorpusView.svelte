<!-- The grammar against its own examples and a folder of files. It is run again as the grammar is edited. -->
<script lang="ts">
  import { plural, type CorpusResult, type Specimen } from '../../core/protocol/index.ts';
  import { TextDocument } from '../state/document.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Totals from './Totals.svelte';
  import View from './View.svelte';

  const SHOWN = { causes: 50, files: 6, uncovered: 30 };

  const workbench = useWorkbench();
  const { corpus } = workbench;
  const specimens = $derived(workbench.current?.specimens ?? []);
  const { request, result, failure } = $derived(corpus.latest ?? ({} as NonNullable<typeof corpus.latest>));
  const isCurrent = $derived(
    request !== undefined && workbench.current?.is(request.grammar) && request.specimens === specimens,
  );
  const status = $derived({
    activity: isCurrent ? undefined : 'Running the corpus',
    problem: failure === undefined ? undefined : { message: failure, isTooLarge: false },
  });
  const total = $derived(result ? result.passed + result.failed : undefined);
  let pointed = $derived<CorpusResult['coverage']['uncovered'][0] | undefined>(result && undefined);

  const empty = $derived.by(() => {
    if (total === 0) return 'Drop a folder of files here that the grammar should take, or choose one.';
    return result?.failed === 0
      ? `${total === 1 ? 'The text passes' : `All ${plural(total ?? 0, 'text')} pass`}.`
      : undefined;
  });

  const take = (expectation: Specimen['expectation']) => workbench.attempt(() => workbench.folders.take(expectation));

  /** The snippet gets a copy, which has no file to be saved back to. */
  function open(file: string): void {
    const found = specimens.find(({ name }) => name === file);
    if (found && 'text' in found) void workbench.replaceInput('snippet', TextDocument.scratch('snippet', found.text));
  }
</script>

<View
  caption="The failures by cause, the commonest first. Each is shrunk to a small text that fails in the same way."
  needs={[status]}
  table={() =>
    result && {
      head: ['File', 'Line', 'Column', 'Message', 'Cause'],
      rows: result.failures.map(({ file, line, column, message, cause }) => [
        file,
        `${line}`,
        `${column}`,
        message,
        `${cause + 1}`,
      ]),
    }}
  pointing={{ rule: pointed }}
  {empty}
>
  <ol aria-label="Causes" aria-busy={corpus.isBusy}>
    {#each result?.causes.slice(0, SHOWN.causes) ?? [] as { kind, message, smallest, count }, index (index)}
      {@const own = result?.failures.filter(({ cause }) => cause === index) ?? []}
      <li>
        <header>
          <span class="count">{plural(count, 'failure')}</span>
          <b>{message}</b>
          {#if smallest !== undefined && (kind === 'refused' || kind === 'accepted')}
            <button
              class="action"
              onclick={() => workbench.suggest(kind === 'refused' ? 'valid' : 'invalid', smallest)}
            >
              Mend the grammar…
            </button>
          {/if}
        </header>
        {#if smallest}
          <button class="smallest" title="Put it in the snippet" onclick={() => workbench.showExample(smallest)}>
            {smallest}
          </button>
        {/if}
        {#each own[0]?.doubts ?? [] as doubt (doubt)}<p class="doubt">Not sure: {doubt}</p>{/each}
        <p>
          {#each own.slice(0, SHOWN.files) as { file, line, column }, at (at)}
            <button title="Put it in the snippet" disabled={file === request?.name} onclick={() => open(file)}>
              {file}:{line}:{column}
            </button>
          {/each}
          {#if count > SHOWN.files}and {count - SHOWN.files} more{/if}
        </p>
      </li>
    {/each}
  </ol>
  {#snippet details()}
    <div class="actions">
      <button class="action" title="A folder of files that the grammar should take" onclick={() => take('valid')}>
        Valid files…
      </button>
      <button class="action" title="A folder of files that it should refuse" onclick={() => take('invalid')}>
        Invalid files…
      </button>
      {#if specimens.length > 0}
        <button class="action" onclick={() => workbench.current && (workbench.current.specimens = [])}>Clear</button>
      {/if}
    </div>
    {#if result && total}
      {@const { covered, alternatives, uncovered } = result.coverage}
      <Totals
        counts={{ Passed: result.passed, Failed: result.failed, Alternatives: `${covered} of ${alternatives}` }}
      />
      {#if uncovered.length > 0}<h3>No text uses</h3>{/if}
      <ul aria-label="Unused alternatives">
        {#each uncovered.slice(0, SHOWN.uncovered) as alternative, at (at)}
          <li>
            <button onclick={() => (pointed = alternative)}><code>{alternative.rule}: {alternative.text}</code></button>
          </li>
        {/each}
      </ul>
      {#if uncovered.length > SHOWN.uncovered}<p class="quiet">
          The gutter marks the other {uncovered.length - SHOWN.uncovered}.
        </p>{/if}
    {/if}
  {/snippet}
</View>

<style>
  ol {
    flex: 1;
    margin: 0;
    padding: 0 14px 10px;
    overflow: auto;
    list-style: none;
    scrollbar-width: thin;
  }
  ol > li {
    padding: 6px 0;
    border-top: 1px solid var(--line);
  }
  header {
    display: flex;
    align-items: baseline;
    gap: 10px;
    min-height: 26px;
  }
  .count {
    flex: none;
    color: var(--error);
    font-weight: 600;
  }
  b {
    flex: 1;
    font-weight: 600;
    overflow-wrap: anywhere;
  }
  .smallest {
    display: block;
    height: auto;
    max-width: 100%;
    padding: 3px 8px;
    background: var(--ground);
    font: var(--figure-text) / 1.5 var(--mono);
    font-variant-ligatures: none;
    overflow-wrap: anywhere;
    text-align: left;
    white-space: pre-wrap;
  }
  ol p {
    margin: 0;
    color: var(--muted);
    font-size: 12px;
  }
  ol p button {
    height: 24px;
    padding: 0 8px;
  }
  ol .doubt {
    color: var(--warning);
  }
</style>
