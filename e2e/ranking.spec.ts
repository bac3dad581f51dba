import { expect } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { folderWith } from '../test/support/cli.ts';
import { learnFrom, SUMS as GRAMMAR, SUM_TEXTS as TEXTS } from './support/learning.ts';
import { dropFiles } from './support/window.ts';
import { IN_BROWSER, openWorkbench, SERVED, test } from './support/workbench.ts';

let ui;
openWorkbench((opened) => ({ ui } = opened));

const namesOf = (rows) => rows.evaluateAll((all) => all.map((row) => row.ariaLabel));

test(
  "the counts' list comes first, and the neural order leaves a selected row where it is",
  SERVED,
  async ({ page }) => {
    let held;
    await page.routeWebSocket(/engine/, (socket) => {
      socket.connectToServer().onMessage((message) => {
        const { result } = JSON.parse(message);
        if (held && result?.ranker === 'neural') held.push({ result, release: () => socket.send(message) });
        else socket.send(message);
      });
    });
    await page.reload();
    await ui.offersFirst('insert : )');
    await page.getByText('Why this order?').click();
    const workings = page.locator('[data-workings]');

    for (const [text, isSelecting] of [
      ['f(a b c)\n', false],
      ['g(a b c)\n', true],
    ]) {
      held = [];
      await ui.snippet.fill(text);
      await expect.poll(() => held.length).toBe(1);
      await expect(workings).toContainText('reranking');
      const draft = await namesOf(ui.rows);
      const neural = held[0].result.suggestions.map(({ summary }) => summary);
      expect(draft[2]).not.toBe(neural[2]);
      if (isSelecting) await ui.rows.nth(2).click();
      held[0].release();
      await expect(workings).toContainText('neural order');
      const shown = await namesOf(ui.rows);
      const others = neural.toSpliced(neural.indexOf(draft[2]) >>> 0, 1);
      expect(shown.slice(0, 3)).toEqual(isSelecting ? [others[0], others[1], draft[2]] : neural.slice(0, 3));
      await expect(ui.rows.nth(isSelecting ? 2 : 0)).toHaveAttribute('aria-selected', 'true');
    }
  },
);

test('in a browser, a learned model is downloaded, and can be dropped back in', IN_BROWSER, async ({ page }) => {
  await dropFiles(ui.grammar, { 'sum.nmg': GRAMMAR });
  await ui.offersFirst(/^insert [+*]$/);
  await learnFrom(page, folderWith({ 'c.txt': TEXTS['c.txt'] }));
  await expect(page.getByRole('alert')).toContainText('no file is valid');
  const [download] = await Promise.all([page.waitForEvent('download'), learnFrom(page, folderWith(TEXTS))]);
  await ui.offersFirst('insert -');
  await expect(page.getByText('Learned from 2 files. Skipped 1 file')).toBeVisible();

  await page.reload();
  await ui.offersFirst('insert -');
  await page.getByRole('button', { name: 'Close', exact: true }).click();
  await ui.offersFirst('insert : )');
  await dropFiles(ui.grammar, {
    [download.suggestedFilename()]: readFileSync(await download.path(), 'utf8'),
    'sum.nmg': GRAMMAR,
  });
  await ui.offersFirst('insert -');
});
