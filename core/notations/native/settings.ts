// A setting, such as a locale, chooses among sections of a native grammar.
import { NearmissError } from '../../base/errors.ts';
import type { Statement } from './statement.ts';
import { fail } from '../../grammar/failure.ts';
import type { GrammarSyntax, Settings } from '../../grammar/syntax.ts';

const HINTS = {
  setting: 'Write it like this: @setting decimals point comma',
  when: 'Write it like this: @when decimals comma, then its statements, then @end',
};

export const SETTING_DIRECTIVES = ['@setting', '@when', '@end'];

/** Follows the sections as a grammar is read. */
export class Sections {
  /** The `@when` of the section that is being read. */
  private open: { from: number; to: number; isChosen: boolean } | undefined;

  constructor(
    private readonly grammar: GrammarSyntax,
    private readonly chosen: Settings,
  ) {}

  get isActive(): boolean {
    return this.open?.isChosen ?? true;
  }

  /** Reads a `@setting`, `@when` or `@end` directive. Gives false for any other statement. */
  read(statement: Statement): boolean {
    const keyword = SETTING_DIRECTIVES.map((each) => statement.next?.text === each && statement.next).find(Boolean);
    if (!keyword) return false;
    statement.accept(keyword.text);
    if ((keyword.text === '@end') !== (this.open !== undefined))
      fail(keyword, this.open ? 'The section before this has no @end' : 'This @end has no @when', HINTS.when);
    if (keyword.text === '@setting') this.declare(statement);
    else if (keyword.text === '@end') this.open = undefined;
    else {
      this.open = { from: keyword.from, to: keyword.to, isChosen: false };
      this.open.isChosen = this.holds(statement);
    }
    if (statement.next) statement.unexpected('the end of the directive', HINTS.when);
    return true;
  }

  finish(): void {
    if (this.open) fail(this.open, 'This section has no @end', HINTS.when);
  }

  private declare(statement: Statement): void {
    const { text: name, span } = statement.take('name', 'a name', HINTS.setting);
    const values: string[] = [];
    do values.push(statement.take('name', 'a value', HINTS.setting).text);
    while (statement.next);
    if (this.grammar.settings.some((each) => each.name === name))
      fail(span, `${name} is already a setting`, HINTS.setting);
    const wanted = Object.hasOwn(this.chosen, name) ? this.chosen[name] : undefined;
    this.grammar.settings.push({ name, values, value: values.find((value) => value === wanted) ?? values[0] });
  }

  private holds(statement: Statement): boolean {
    const [name, value] = [0, 1].map(() => statement.take('name', 'a name', HINTS.when));
    const setting = this.grammar.settings.find((each) => each.name === name.text);
    if (!setting) fail(name.span, `${name.text} is not a setting`, `Declare it first. ${HINTS.setting}`);
    if (!setting.values.includes(value.text))
      fail(value.span, `${value.text} is not a value of ${name.text}`, `Use one of: ${setting.values.join(', ')}`);
    return setting.value === value.text;
  }
}

export function checkSettings({ settings }: GrammarSyntax, chosen: Settings): void {
  for (const [name, value] of Object.entries(chosen)) {
    const setting = settings.find((each) => each.name === name);
    const names = settings.map((each) => each.name).join(', ') || 'none';
    if (!setting) throw new NearmissError(`The grammar has no setting ${name}. It has: ${names}`);
    if (setting.value !== value)
      throw new NearmissError(`The setting ${name} cannot be ${value}. Use one of: ${setting.values.join(', ')}`);
  }
}
