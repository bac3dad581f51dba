// A grammar's names, at the protocol's locations.
import { pathToFileURL } from 'node:url';
import type { Location, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Span } from '../../core/base/text.ts';
import type { Occurrence } from '../../core/notations/roles.ts';
import { occurrencesAcross, renaming } from '../../core/tools/renaming.ts';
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
    this.places = occurrencesAcross(family).flatMap((own, at) => own.map((each) => ({ ...each, member: family[at] })));
  }

  at(file: string, offset: number): Place | undefined {
    return this.places.find(({ member, from, to }) => member.file === file && from <= offset && offset <= to);
  }

  allOf(place: Place | undefined): Place[] {
    return this.places.filter(({ name }) => name === place?.name);
  }

  locationsOf(places: readonly (Span & { member: Member })[]): Location[] {
    const documents = new Map(this.family.map((member) => [member, TextDocument.create('', '', 0, member.text)]));
    return places.map(({ member, ...span }) => ({
      uri: this.uriOf(member.file) ?? pathToFileURL(member.file).href,
      range: rangeOf(documents.get(member) as TextDocument, span),
    }));
  }

  renaming(place: Place, name: string): WorkspaceEdit {
    const { family } = this;
    const all = renaming(family, place.name, name).flatMap((edits, at) =>
      edits.map((edit) => ({ ...edit, member: family[at] })),
    );
    const changes: NonNullable<WorkspaceEdit['changes']> = {};
    for (const { uri, range } of this.locationsOf(all)) (changes[uri] ??= []).push({ range, newText: name });
    return { changes };
  }
}
