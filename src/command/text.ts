import type { Chunks } from "./input";
import { Problem } from "./problem";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

/** Bytes that are not text. Whoever counts the lines says where. */
export class BadText extends Problem {}

/** JSON and YAML start with a byte-order mark or with ASCII, so two bytes tell. */
function encodingOf([first, second]: Uint8Array): Encoding {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? "utf-16be" : "utf-8";
}

/** The text of `bytes`, without a last character that is cut off. None if they are invalid. */
function textOf(bytes: Uint8Array, encoding: Encoding): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

function textBeforeFault(bytes: Uint8Array, encoding: Encoding): string {
  let [valid, invalid] = [0, bytes.length];
  while (invalid - valid > 1) {
    const middle = (valid + invalid) >>> 1;
    if (textOf(bytes.subarray(0, middle), encoding) === undefined) invalid = middle;
    else valid = middle;
  }
  return textOf(bytes.subarray(0, valid), encoding)!;
}

/** The text of chunks that are cut anywhere. All that lies before an invalid byte is given before the error. */
export async function* textsOf(chunks: Chunks): AsyncGenerator<string> {
  let encoding: Encoding | undefined;
  let left: Uint8Array = new Uint8Array(0);
  const invalid = (): BadText =>
    new BadText(`this is not valid ${encoding!.toUpperCase()}; save the JSON as UTF-8`);
  for await (const chunk of chunks) {
    const bytes = left.length ? Buffer.concat([left, chunk]) : chunk;
    if (bytes.length >= 2) encoding ??= encodingOf(bytes);
    const text = encoding ? textOf(bytes, encoding) : "";
    yield text ?? textBeforeFault(bytes, encoding!);
    if (text === undefined) throw invalid();
    left = Uint8Array.from(bytes.subarray(encoding === "utf-8" ? Buffer.byteLength(text) : text.length * 2));
  }
  if (!left.length) return;
  const last = textOf(left, (encoding ??= "utf-8"));
  if (!last) throw invalid();
  yield last;
}
