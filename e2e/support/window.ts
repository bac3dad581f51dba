import { expect } from '@playwright/test';

/** The parts of the window, by the names that a screen reader gives them. */
export function partsOf(page) {
  const editor = (name) => {
    const content = page.getByRole('textbox', { name });
    const text = () =>
      content.evaluate((element) =>
        element.querySelector('.cm-placeholder')
          ? ''
          : [...element.querySelectorAll('.cm-line')].map((line) => line.textContent).join('\n'),
      );
    // Playwright's own fill selects behind the editor's back, and a decoration that arrives then undoes that.
    const fill = async (replacement) => {
      await content.press('ControlOrMeta+a');
      await page.keyboard.insertText(replacement);
    };
    return Object.assign(content, { fill, toRead: (expected) => expect.poll(text).toBe(expected) });
  };
  const results = page.getByRole('region', { name: /Repairs|Completions/ });
  return {
    grammar: editor('Grammar text'),
    snippet: editor('Snippet text'),
    regex: editor('Regular expression text'),
    automaton: editor('Automaton text'),
    results,
    status: results.getByRole('status'),
    rows: results.getByRole('option'),
    problems: page.getByRole('list', { name: 'Problems' }),
    async chooseFrom(menu, item) {
      await page.getByRole('button', { name: menu, exact: true }).click();
      await page.getByRole('menuitem', { name: item, exact: true }).click();
    },
    /** Waits for the language's first example too, since that replaces the editor. */
    async chooseLanguage(title) {
      await page.getByRole('combobox', { name: 'Language' }).selectOption(title);
      await expect(page).toHaveTitle(`${title} – Nearmiss`);
      await expect(page.locator('.cm-placeholder')).toHaveCount(0);
    },
    /** Waits until the list is about the present text, and its first repair is this one. */
    async offersFirst(summary) {
      await expect(results.locator('[aria-busy="false"]').getByRole('option').first()).toHaveAccessibleName(summary);
    },
  };
}

export async function dropFiles(target, files) {
  await target.evaluate((element, contents) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(contents)) dataTransfer.items.add(new File([text], name));
    element.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

export function paste(target, text) {
  return target.evaluate((element, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    element.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** The figures are canvases. Their SVG export has the same shapes. */
export function drawnIn(page, svg) {
  return page.evaluate(
    (source) =>
      [...new DOMParser().parseFromString(source, 'image/svg+xml').querySelectorAll('text')].map(
        (text) => text.textContent,
      ),
    Buffer.from(svg).toString(),
  );
}

/** Collects what the page throws or logs as an error, a breach of its security policy included. */
export function watchErrors(page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}
