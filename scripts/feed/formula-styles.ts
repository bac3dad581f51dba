// What made-up formulas look like. These are guesses at common use, and not counts of it.

export interface FormulaStyle {
  /** The likeliest come first. */
  functions: string[];
  /**
   * By type, and by `formula` for the whole. `<type>` is another such form, and `<()>` a call that suits this type. The
   * first is taken once a formula has grown too deep. One that is listed twice is twice as likely.
   */
  forms: Record<string, string[]>;
  /** The forms of one type that serve for others. */
  aliases: Record<string, string>;
  /** What people type where it does not belong. */
  strays: string[];
}

const words = (text: string) => text.trim().split(/\s+/);
const choices = (text: string) => text.split(' | ');

export const FORMULA_STYLES: Record<string, FormulaStyle> = {
  excel: {
    functions:
      words(`IF SUM VLOOKUP INDEX MATCH IFERROR AND OR COUNTIF SUMPRODUCT MAX MIN SUMIFS COUNTIFS SUMIF ROW LEFT
      MID LEN TEXT DATE TODAY ISNUMBER ISBLANK RIGHT FIND SEARCH ROUND YEAR MONTH SUBSTITUTE ROWS SMALL COUNT COUNTA
      AVERAGE INDIRECT OFFSET MOD LOOKUP ISERROR TRIM ABS INT COLUMN WEEKDAY EOMONTH LARGE CONCATENATE NOT AGGREGATE`),
    forms: {
      formula: choices('=<call> | =<call> | =<call> | =<call> | =<call> | =<number> | =<text>'),
      call: ['<()>'],
      value: choices('<cell> | <cell> | <text> | <text> | <number> | <number> | <()>'),
      any: choices('0 | FALSE | 0 | <value>'),
      number: choices(
        '<digit> | <digit> | <digit> | <cell> | <cell> | <cell> | <()> | <()> | <()> | <number>+<number> | <number>-<digit> | <number>*<number> | (<number>-<number>)/<digit>',
      ),
      text: choices('<string> | <string> | <string> | <cell> | <cell> | <()> | <text>&<text>'),
      logical: choices(
        '<cell>=<string> | <cell>=<string> | <cell><relation><number> | <number><relation><digit> | <()> | <()>',
      ),
      numbers: choices(
        '<range> | <range> | <range> | <number> | --(<range>=<cell>) | (<range><relation><number>)*(<range>=<string>)',
      ),
      array: choices('<range> | <range> | <range> | <range> | <range> | <range> | <name> | {1,2,3} | <()>'),
      range: choices('A2:A99 | $B$2:$D$50 | C:C | $A:$F | Sheet1!B2:B40 | Data!$A:$A | B$2:B2 | Sales[Net]'),
      cell: choices('A1 | B2 | $C3 | D$1 | $E$5 | F10 | G2 | Sheet2!A2 | <name>'),
      name: words('Rates Total Data x'),
      digit: words('0 1 1 2 3 10 0.5 100'),
      string: choices('"" | "" | "Yes" | "No" | " " | "x" | "Late" | "mmm"'),
      relation: words('> < >= <= = <>'),
    },
    aliases: { reference: 'cell' },
    strays: words(') ) ) , , ( . ; = " ] & :'),
  },
  powerfx: {
    functions: words(`If Filter Set Patch LookUp Navigate UpdateContext Text IsBlank Value Collect ClearCollect First
      SortByColumns SubmitForm CountRows ForAll Today Defaults User Sort StartsWith Now Notify With Search Concat Sum
      Switch Reset ResetForm DateAdd DateDiff DateValue Last Split Distinct AddColumns IsEmpty RGBA Left Len Remove Refresh`),
    forms: {
      formula: choices(
        '<call> | <call> | <call> | <step> | <step>; <step> | <step>; <step>; | <step>; <step>; <step> | <text>',
      ),
      call: ['<()>'],
      step: choices('Back() | <()> | <()> | <()> | <()> | <()> | <()> | <()> | <()> | <name>.Run(<text>, <value>)'),
      any: choices('<value> | <value> | <step>'),
      value: choices('<member> | <name> | <text> | <number> | true | false | <()> | <()>'),
      number: choices(
        '<digit> | <digit> | <member> | <name> | <()> | <()> | <number> + <number> | (<number> - <number>) * <digit>',
      ),
      text: choices('<string> | <string> | <member> | <member> | <()> | <text> & <text>'),
      logical: choices(
        '<name> = <member> | <name> = <value> | <member> = <string> | <number> <relation> <number> | <()> | <()> | !<logical> | <logical> && <logical> | <logical> Or <logical>',
      ),
      table: choices('<name> | <name> | <name> | <name> | <()> | <()> | [<string>, <string>]'),
      record: choices('ThisItem | <fields> | <fields> | <()> | <name>.Selected'),
      records: choices('<name> | <record> | <record> | <record> | <table>'),
      fields: choices(
        '{<name>: <member>} | {<name>: <value>} | {<name>: <value>, <name>: <value>} | {<name>: {Value: <text>}}',
      ),
      member: choices(
        '<name>.Text | <name>.Selected.Value | ThisItem.<name> | <name>.<name> | <name>.Text | <record>.<name>',
      ),
      name: [...words('Orders Gallery1 TextInput1 varUser Title ID Status Form1 Screen2'), "'Due date'"],
      digit: words('0 1 1 2 10 0.5'),
      string: choices('"" | "" | "Yes" | "Open" | " " | "Title"'),
      relation: words('> < >= <= = <>'),
    },
    aliases: { variable: 'name', control: 'name', column: 'string', datum: 'number', color: 'member' },
    strays: words(') ) ) , , , . . ; ( } { " &'),
  },
};
