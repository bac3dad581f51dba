import { expect } from '@playwright/test';
import { folderWith, startServer } from '../test/support/cli.ts';
import { tinyHub, tinyModelFolder } from '../test/support/tiny-model.ts';
import { dropFiles } from './support/window.ts';
import { openWorkbench, SERVED, test } from './support/workbench.ts';

let ui;
openWorkbench((opened) => ({ ui } = opened));

const panelOf = async (page) => {
  await page.getByRole('button', { name: /^Model/ }).click();
  return page.getByRole('dialog', { name: 'Language model' });
};

test('a model in a folder has its say, and is remembered', SERVED, async ({ page }) => {
  await dropFiles(ui.grammar, { 'sum.nmg': 'sum = N (("+" | "*" | "-") N)*\nN = /\\d+/\n@invalid "7 8"\n' });
  await ui.offersFirst(/^insert [+*]$/);
  const panel = await panelOf(page);
  for (const folder of [folderWith({}), tinyModelFolder()]) {
    await panel.getByLabel("The model's folder").fill(folder);
    await panel.getByRole('button', { name: 'Use' }).click();
    await expect(panel.getByRole('alert').or(panel.getByRole('button', { name: 'Turn it off' }))).toBeVisible();
  }
  await expect(page.getByRole('button', { name: 'Model ✓' })).toBeVisible();
  if (process.env.SCREENSHOTS) await page.screenshot({ path: `${process.env.SCREENSHOTS}/model.png` });
  await page.reload();
  await expect(page.getByRole('button', { name: 'Model ✓' })).toBeVisible();
  await page.getByText('Why this order?').click();
  await expect(async () => {
    await page.getByRole('option', { name: 'insert -', exact: true }).click();
    await expect(page.getByRole('group', { name: 'Score of the selected row' })).toContainText('model', {
      timeout: 500,
    });
  }).toPass();
});

test('the button downloads from the hub, and refuses what is not the model', SERVED, async ({ page }) => {
  const hub = await tinyHub();
  const server = await startServer(['--port', '0'], undefined, {
    HF_ENDPOINT: hub.url,
    XDG_CACHE_HOME: folderWith({}),
  });
  try {
    await page.goto(server.url);
    await ui.offersFirst('insert : )');
    expect(hub.requests).toEqual([]);
    const panel = await panelOf(page);
    await panel.getByRole('button', { name: 'Download' }).click();
    await expect(panel.getByRole('alert')).toContainText('checksum');
    await page.goto('about:blank');
  } finally {
    hub.close();
    await server.stop();
  }
});
