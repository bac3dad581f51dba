<!-- For a lecturer: a class's answers against the grammar on show, and that grammar as an exercise. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import {
    feedbackPages,
    gradebookOf,
    plural,
    REQUIREMENTS,
    scoreText,
    sentenceText,
    tableText,
    type Grade,
    type Requirement,
  } from '../../core/protocol/index.ts';
  import Remarks from '../components/Remarks.svelte';
  import { download } from '../host/host.ts';
  import type { Exercise } from '../state/exercise.ts';
  import { downloadAll } from '../state/folders.ts';
  import { Rerun } from '../state/rerun.svelte.ts';
  import { useWorkbench } from './context.ts';
  import Table from './Table.svelte';
  import View from './View.svelte';

  const COLOURS = { equal: 'insert', differs: 'ink', unreadable: 'error', inconclusive: 'warning' };
  const NONE: Requirement[] = [];

  const workbench = useWorkbench();
  const { stage } = workbench;
  const grading = new Rerun(workbench.client, 'grade');
  const workspace = $derived(workbench.current);
  const isStudents = $derived(workspace?.exercise?.reference !== undefined);
  const submissions = $derived(workspace?.submissions ?? []);
  const requirements = $derived(workspace?.exercise?.requirements ?? NONE);
  const reference = $derived(stage.subject?.grammar);
  const { request, result, failure } = $derived(grading.latest ?? ({} as NonNullable<typeof grading.latest>));
  const grades = $derived(submissions.length > 0 ? (result?.grades ?? []) : []);
  const status = $derived({
    activity: grading.isBusy ? `Grading ${plural(submissions.length, 'submission')}` : undefined,
    problem: failure === undefined ? undefined : { message: failure, isTooLarge: false },
  });
  const gradebook = $derived(gradebookOf(grades, request?.requirements ?? []));
  let selected = $state<number>();

  $effect(() => {
    if (!workspace || !reference || submissions.length === 0) return undefined;
    const wanted = { reference, submissions, requirements };
    return untrack(() => grading.start(workspace, wanted));
  });

  function rowOf(grade: Grade): string[] {
    const { file, verdict, checkedUpTo, gained, lost } = grade;
    const unmet = grade.requirements
      .filter(({ met }) => !met)
      .map(({ name, met }) => (met === null ? `${name}?` : name));
    const counterexamples = [gained, lost].map((tokens) => (tokens ? sentenceText(tokens) : ''));
    return [
      file,
      verdict === 'equal' ? `equal up to ${checkedUpTo}` : verdict,
      scoreText(grade),
      ...counterexamples,
      unmet.join(' '),
    ];
  }

  function amend(changes: Partial<Exercise>): void {
    if (workspace) workspace.exercise = { task: '', requirements, ...workspace.exercise, ...changes };
  }

  function toggle(name: Requirement): void {
    amend({
      requirements: requirements.includes(name)
        ? requirements.filter((each) => each !== name)
        : [...requirements, name],
    });
  }
</script>

<View
  name="grades"
  caption={result && grades.length > 0
    ? `Each submission against this grammar, on every sentence of up to ${plural(result.length, 'token')}.`
    : "This grammar is the answer, and students' grammars and automata are compared with it."}
  needs={[status]}
  table={() => gradebook}
  empty={submissions.length === 0 ? "Drop a folder of students' files here, or choose one." : undefined}
>
  <Table
    label="Grades"
    rows={[['File', 'Verdict', 'Score', 'Takes wrongly', 'Misses', 'Not met'], ...grades.map(rowOf)]}
    colourOf={(row) => COLOURS[grades[row].verdict]}
    bind:selected
  />
  {#snippet details()}
    <div class="actions">
      <button class="action" onclick={() => workbench.attempt(() => workbench.folders.take('submissions'))}>
        Submissions…
      </button>
      {#if grades.length > 0}
        <button
          class="action"
          disabled={grading.isBusy}
          onclick={() => download('grades.csv', new Blob(['\uFEFF', tableText(gradebook, 'csv')]))}
        >
          Save CSV
        </button>
        <button
          class="action"
          disabled={grading.isBusy}
          onclick={() => downloadAll('feedback.zip', feedbackPages(grades))}
        >
          Save feedback
        </button>
        <button class="action" onclick={() => workspace && (workspace.submissions = [])}>Clear</button>
      {/if}
    </div>
    {#if selected !== undefined && grades[selected]}
      <h3><code>{grades[selected].file}</code></h3>
      <Remarks grade={grades[selected]} ontry={(text) => workbench.showExample(text)} />
    {/if}
    {#if !isStudents}
      <h3>Require</h3>
      {#each Object.entries(REQUIREMENTS) as [name, title] (name)}
        {@const own = name as Requirement}
        <label>
          <input type="checkbox" checked={requirements.includes(own)} onchange={() => toggle(own)} />
          {title}
        </label>
      {/each}
      <h3>As an exercise</h3>
      <label>
        Task <input
          placeholder="What the student reads"
          bind:value={() => workspace?.exercise?.task ?? '', (task) => amend({ task })}
        />
      </label>
      <div class="actions">
        <button class="action" onclick={() => workbench.attempt(() => workbench.links.copyExercise('textbook'))}>
          Link for a grammar
        </button>
        <button class="action" onclick={() => workbench.attempt(() => workbench.links.copyExercise('pushdown'))}>
          Link for an automaton
        </button>
      </div>
      <p class="quiet">A link holds the answer, and cannot keep it secret.</p>
    {/if}
  {/snippet}
</View>
