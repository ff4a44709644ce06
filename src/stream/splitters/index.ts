import type { TypeLike } from "../../records/typing";
import type { DecoderOptions } from "../options";
import { DelimitedSplitter } from "./delimited";
import { ResumingSplitter } from "./resuming";
import type { Splitter } from "./splitter";

export type { Splitter };

export const splitterFor = (type: TypeLike, options: DecoderOptions): Splitter =>
  options.delimiter === undefined
    ? new ResumingSplitter(type, options)
    : new DelimitedSplitter(type, options);
