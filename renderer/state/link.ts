// A shared link holds a workspace in its fragment, which a browser sends to no server: JSON, deflated, in base64url.
// A link that a release has made must open in every later one, so the rules of stored.ts hold here too.
import * as v from 'valibot';
import { enforceLimit, isLink, LINK_MARK, NearmissError, NOTATIONS } from '../../core/protocol/index.ts';
import { SCENE } from './scene.ts';

const FORMAT = 1;
/** What stands before the fragment where no page has been published. */
const NO_PAGE = 'nearmiss:';

const SHARED = v.object({
  /** The grammar's file name. */
  name: v.string(),
  notation: v.picklist(NOTATIONS),
  /** A built-in grammar that is as it came goes by its name. */
  grammar: v.union([v.object({ builtin: v.string() }), v.object({ text: v.string() })]),
  parts: v.optional(v.record(v.string(), v.string()), {}),
  start: v.optional(v.string()),
  settings: v.optional(v.record(v.string(), v.string())),
  names: v.optional(v.string()),
  radius: v.optional(v.pipe(v.number(), v.integer(), v.minValue(0))),
  input: v.picklist(['snippet', 'regex', 'automaton']),
  text: v.string(),
  scene: SCENE,
});

export type Shared = v.InferOutput<typeof SHARED>;

export async function linkTo(shared: Shared, page = NO_PAGE): Promise<string> {
  const json = new Blob([JSON.stringify(shared)]);
  enforceLimit('linkBytes', json.size);
  const deflated = await new Response(json.stream().pipeThrough(new CompressionStream('deflate'))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(deflated), (byte) => String.fromCharCode(byte)).join(''));
  const content = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  enforceLimit('linkLength', content.length);
  // Programs that find links in a message leave a last - or _ out of them.
  return `${page}${LINK_MARK}${FORMAT}.${content}.end`;
}

export async function readLink(link: string): Promise<Shared> {
  if (!isLink(link)) throw new NearmissError('That is not a link that Nearmiss made');
  // A mail program may have broken it into lines.
  const fragment = link.slice(link.indexOf(LINK_MARK) + LINK_MARK.length).replace(/\s|%20|%0A|%0D/gi, '');
  const [format, content = '', end] = fragment.split('.');
  if (Number(format) > FORMAT) throw new NearmissError(`This link has format ${format}, which needs a newer Nearmiss`);
  enforceLimit('linkLength', content.length);
  if (end === undefined) throw new NearmissError('This link is cut short. Copy all of it, or ask for it again');
  const { success, output } = v.safeParse(SHARED, await unpacked(content));
  if (!success) throw new NearmissError('This link is damaged. Copy it again, or ask for a new one');
  return output;
}

/** Undefined if the checksum or the JSON is wrong. It stops at the limit, since a short link can unpack to gigabytes. */
async function unpacked(content: string): Promise<unknown> {
  const chunks: BlobPart[] = [];
  let size = 0;
  try {
    const bytes = Uint8Array.from(atob(content.replaceAll('-', '+').replaceAll('_', '/')), (byte) =>
      byte.charCodeAt(0),
    );
    const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate')).getReader();
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      size += read.value.length;
      enforceLimit('linkBytes', size);
      chunks.push(read.value);
    }
    return JSON.parse(await new Blob(chunks).text());
  } catch (error) {
    if (error instanceof NearmissError) throw error;
    return undefined;
  }
}
