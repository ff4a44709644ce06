import { Problem } from "../problem";
import { emitModule, type Translation } from "./emit/module";
import { analyse } from "./model/analyse";
import { loadDescriptions } from "./parse/load";

/** The TypeScript module for the description in `file`. `paths` are where its absolute imports start from. */
export async function translate(file: string, paths: readonly string[] = []): Promise<Translation> {
  try {
    return emitModule(analyse(await loadDescriptions(file, paths)));
  } catch (error) {
    // Thousands of types or instances that each lead to the next overflow the stack.
    throw error instanceof RangeError
      ? new Problem(`${file}: is too large to translate (${error.message})`)
      : error;
  }
}
