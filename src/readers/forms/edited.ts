import { type FormReader, MAX_LINE_BYTES, tooLong } from '../scan/text-buffer.js';

/** Changes a line before its form sees it. '' leaves it out, and the later lines keep their numbers. */
export type LineEdit = (line: string, number: number) => string;

export function editText(text: string, edit: LineEdit, firstLine = 1): { text: string; lines: number } {
  const lines = text.split(/\r\n?|\n/);
  const edited = lines.map((line, i) => line && edit(line, firstLine + i));
  return { text: edited.join('\n'), lines: lines.length - 1 };
}

/** A form that reads edited lines. That takes strings, so only input that needs an edit pays for it. */
export function withEdit(form: FormReader, edit: LineEdit): FormReader {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const encoder = new TextEncoder();
  let held = '';
  let line = 1;
  const pass = (text: string): void | Promise<void> => {
    const edited = editText(text, edit, line);
    line += edited.lines;
    return form.push(encoder.encode(edited.text));
  };
  return {
    get line(): number {
      return form.line;
    },
    async push(block: Uint8Array): Promise<void> {
      const text = held + decoder.decode(block);
      // A final CR waits: it may be half of a CRLF.
      const end = Math.max(text.lastIndexOf('\n'), text.length > 1 ? text.lastIndexOf('\r', text.length - 2) : -1) + 1;
      held = text.slice(end);
      await pass(text.slice(0, end));
      if (held.length <= MAX_LINE_BYTES) return;
      await form.flush();
      throw tooLong('line', line);
    },
    flush: () => form.flush(),
    async end(): Promise<void> {
      await pass(held);
      await form.end();
    },
  };
}
