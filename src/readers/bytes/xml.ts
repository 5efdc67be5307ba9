// saxes, within limits: by itself it holds any text, and any depth of tags, until the heap is gone.
import { printable } from '../../core/text.js';
import { MAX_LABEL_BYTES } from '../../wasm/scanner-layout.generated.js';
import { TraceError } from '../outcome.js';
import { MAX_LINE_BYTES, tooLong } from '../scan/text-buffer.js';

const MAX_DEPTH = 256;
const MOST_ATTRIBUTES = 10_000;

export interface XmlHandlers {
  /** Names come without their namespace's prefix. */
  open(name: string, attributes: Record<string, string>): void;
  close?(name: string): void;
  /** Without it no text is held, and a long attribute is cut, though not to the length of a label. */
  text?(text: string): void;
}

export interface XmlReader {
  readonly line: number;
  write(text: string): void;
  close(): void;
}

/** What saxes has gathered of the token that it is in. It has no way to ask. */
type Gathered = Record<'text' | 'name' | 'entity' | 'piTarget', string> & { attribList: unknown[] };

/** It expands no entity of a document's own. */
export async function xmlReader(handlers: XmlHandlers): Promise<XmlReader> {
  const { SaxesParser } = await import('../../vendor/saxes.js');
  const parser = new SaxesParser();
  const gathered = parser as unknown as Gathered;
  const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
  let depth = 0;
  parser.fail = (message) => {
    // Tests' own output often holds a terminal's escapes, which XML forbids.
    if (/^(disallowed character|malformed character entity)/.test(message)) return parser;
    throw new TraceError(`this is not valid XML: ${printable(message.slice(0, 200))}`, parser.line);
  };
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw new TraceError(`the nesting is deeper than the limit of ${MAX_DEPTH}`, parser.line);
    handlers.open(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handlers.close?.(localName(name));
  });
  if (handlers.text) for (const event of ['text', 'cdata'] as const) parser.on(event, handlers.text);
  return {
    get line(): number {
      return parser.line;
    },
    write(chunk: string): void {
      parser.write(chunk);
      const { text, name, entity, piTarget, attribList } = gathered;
      if (!handlers.text && text.length > MAX_LABEL_BYTES) gathered.text = text.slice(0, MAX_LABEL_BYTES + 1);
      const length = gathered.text.length + name.length + entity.length + piTarget.length;
      if (length > MAX_LINE_BYTES || attribList.length > MOST_ATTRIBUTES) throw tooLong('tag or text', parser.line);
    },
    close: () => void parser.close(),
  };
}
