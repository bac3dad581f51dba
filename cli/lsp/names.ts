// The names of a grammar's rules and tokens, across its files.
import { pathToFileURL } from 'node:url';
import type { Location, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { NearmissError } from '../../core/base/errors.ts';
import { occurrencesIn } from '../../core/notations/occurrences.ts';
import type { Occurrence } from '../../core/notations/roles.ts';
import { applied } from '../../core/base/edits.ts';
import { rangeOf } from './findings.ts';
import type { Member } from './project.ts';

type Place = Occurrence & { member: Member };

export class Names {
  readonly places: Place[];

  /** `uriOf` gives an open file's URI as its editor spells it. */
  constructor(
    private readonly family: readonly Member[],
    private readonly uriOf: (file: string) => string | undefined,
  ) {
    const defined = new Set(
      family.flatMap(({ text, dialect }) => occurrencesIn(text, dialect).map(({ name }) => name)),
    );
    this.places = family.flatMap((member) =>
      occurrencesIn(member.text, member.dialect, (name) => defined.has(name)).map((each) => ({ ...each, member })),
    );
  }

  at(file: string, offset: number): Place | undefined {
    return this.places.find(({ member, from, to }) => member.file === file && from <= offset && offset <= to);
  }

  allOf(place: Place | undefined): Place[] {
    return this.places.filter(({ name }) => name === place?.name);
  }

  locationsOf(places: readonly Place[]): Location[] {
    const documents = new Map(this.family.map((member) => [member, TextDocument.create('', '', 0, member.text)]));
    return places.map(({ member, ...span }) => ({
      uri: this.uriOf(member.file) ?? pathToFileURL(member.file).href,
      range: rangeOf(documents.get(member) as TextDocument, span),
    }));
  }

  /** It is refused unless the grammar then has the same names in the same places. */
  renaming(place: Place, name: string): WorkspaceEdit {
    const all = this.allOf(place);
    const editsIn = (member: Member) =>
      all.flatMap((each) => (each.member === member ? { ...each, insert: name } : []));
    const after = new Names(
      this.family.map((member) => ({ ...member, text: applied(member.text, editsIn(member)) })),
      this.uriOf,
    );
    const count = after.places.filter(({ member, from, to }) => member.text.slice(from, to) === name).length;
    if (count > all.length) throw new NearmissError(`The grammar already has a ${name}`);
    // In these notations, the case of a name's first letter tells a token from a rule.
    const [was, is] = [place.name, name].map((each) => /^_*\p{Lu}/u.test(each));
    const changesKind = ['antlr', 'lark'].includes(place.member.dialect) && was !== is;
    if (count < all.length || after.places.length !== this.places.length || changesKind)
      throw new NearmissError(`${name} cannot take the place of ${place.name} in this notation`);
    const changes: NonNullable<WorkspaceEdit['changes']> = {};
    for (const { uri, range } of this.locationsOf(all)) (changes[uri] ??= []).push({ range, newText: name });
    return { changes };
  }
}
