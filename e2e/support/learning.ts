export const SUMS = 'sum = NUMBER (("+" | "*" | "-") NUMBER)*\nNUMBER = /\\d+/\n@invalid "7 8"\n';
export const SUM_TEXTS = { 'a.txt': '1 - 2 - 3', 'b.txt': '4 - 5', 'c.txt': 'no sum' };

export async function chooseFiles(page, action, files) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), action()]);
  await chooser.setFiles(files);
}

export const learnFrom = (page, folder) =>
  chooseFiles(page, () => page.getByLabel('Learn from a folder').click(), folder);
