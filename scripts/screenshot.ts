// Takes the manual's pictures of the window, after a build: npm run screenshot
import { settled, withServedPage } from './served-page.ts';

await withServedPage({ viewport: { width: 1280, height: 800 }, deviceScaleFactor: 1.5 }, async (page) => {
  await page.getByRole('listbox').focus();
  await settled(page);
  await page.screenshot({ path: 'docs/window.png' });

  await page.getByRole('combobox', { name: 'Language' }).selectOption('Dyck brackets');
  await page.getByRole('combobox', { name: 'Radius' }).selectOption('1');
  await page.getByRole('tab', { name: 'Chart' }).click();
  await settled(page);
  await page.getByRole('listbox').focus();
  for (let step = 0; step < 7; step++) await page.getByRole('application').press('ArrowRight');
  await page.getByRole('button', { name: /START START/ }).click();
  await settled(page);
  await page.getByRole('region', { name: 'Stages' }).screenshot({ path: 'docs/chart.png' });
});
