// Folders of files, as a page gets them: chosen in a dialog, or dropped.
import { enforceLimit, isPassedOver, messageOf, type SampleText } from '../../core/protocol/index.ts';
import { pickFiles, readFile } from './host.ts';

/** Its path begins with the name of its folder. */
export interface PlacedFile {
  path: string;
  file: File;
}

/** Gives undefined if the user cancels. */
export async function pickFolder(): Promise<PlacedFile[] | undefined> {
  const files = await pickFiles({ isFolder: true });
  const placed = files?.map((file) => ({ path: file.webkitRelativePath, file }));
  return placed?.filter(({ path }) => !path.split('/').slice(1).some(isPassedOver));
}

/** Call it while the drop's event is handled, since the browser then takes the items back. */
export function dropped({ items }: DataTransfer): { files: File[]; folders: Promise<PlacedFile[]> | undefined } {
  const given = [...items]
    .filter(({ kind }) => kind === 'file')
    .map((item) => ({ entry: item.webkitGetAsEntry(), file: item.getAsFile() }));
  const folders = given.flatMap(({ entry }) => (entry?.isDirectory ? entry : []));
  return {
    files: given.flatMap(({ entry, file }) => (file && !entry?.isDirectory ? file : [])),
    folders: folders.length > 0 ? Promise.all(folders.map(filesIn)).then((lists) => lists.flat()) : undefined,
  };
}

async function filesIn(entry: FileSystemEntry): Promise<PlacedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const nextBatch = () => new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  const found: PlacedFile[] = [];
  for (let batch; (batch = await nextBatch()).length > 0;)
    for (const inner of batch.filter(({ name }) => !isPassedOver(name))) found.push(...(await filesIn(inner)));
  return found;
}

/** By their paths. The texts go to the engine in one message, so past a limit the largest are not read. */
export async function textsOf(files: readonly PlacedFile[]): Promise<SampleText[]> {
  const texts: SampleText[] = [];
  let bytes = 0;
  for (const { path: name, file } of files.toSorted((a, b) => a.file.size - b.file.size)) {
    try {
      enforceLimit('corpusBytes', (bytes += file.size));
      texts.push({ name, text: (await readFile(file)).text });
    } catch (error) {
      texts.push({ name, error: messageOf(error) });
    }
  }
  return texts.sort((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}
