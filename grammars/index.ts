import type { Builtin } from '../core/protocol/messages.ts';
import anbn from './anbn.tidy?raw';
import arithmetic from './arithmetic.tidy?raw';
import c from './c.nmg?raw';
import danglingElse from './dangling-else.tidy?raw';
import dyck from './dyck.tidy?raw';
import excel from './excel.nmg?raw';
import excelTable from './excel.table?raw';
import imp from './imp.nmg?raw';
import javascript from './javascript.nmg?raw';
import json from './json.nmg?raw';
import layeredArithmetic from './layered-arithmetic.tidy?raw';
import palindromes from './palindromes.tidy?raw';
import powerFx from './powerfx.nmg?raw';
import powerFxTable from './powerfx.table?raw';
import python from './python.nmg?raw';
import sql from './sql.nmg?raw';

export const BUILTINS: readonly Builtin[] = [
  { name: 'python', title: 'Python', notation: 'native', source: python, extensions: ['py', 'pyi', 'pyw'] },
  { name: 'json', title: 'JSON', notation: 'native', source: json, extensions: ['json'] },
  { name: 'c', title: 'C', notation: 'native', source: c, extensions: ['c', 'h'] },
  { name: 'javascript', title: 'JavaScript', notation: 'native', source: javascript, extensions: ['js', 'mjs', 'cjs'] },
  { name: 'sql', title: 'SQL', notation: 'native', source: sql, extensions: ['sql'] },
  { name: 'excel', title: 'Excel', notation: 'native', source: excel, extensions: ['formula'] },
  { name: 'powerfx', title: 'Power Fx', notation: 'native', source: powerFx, extensions: ['powerfx'] },
  { name: 'imp', title: 'Imp', notation: 'native', source: imp, extensions: ['imp'] },
  { name: 'dyck', title: 'Dyck brackets', notation: 'plain', source: dyck },
  { name: 'arithmetic', title: 'Ambiguous arithmetic', notation: 'plain', source: arithmetic },
  { name: 'layered-arithmetic', title: 'Layered arithmetic', notation: 'plain', source: layeredArithmetic },
  { name: 'dangling-else', title: 'Dangling else', notation: 'plain', source: danglingElse },
  { name: 'anbn', title: 'aⁿbⁿ', notation: 'plain', source: anbn },
  { name: 'palindromes', title: 'Palindromes', notation: 'plain', source: palindromes },
];

/** By the name that `@table` gives them. */
export const TABLES = { excel: excelTable, powerfx: powerFxTable };
