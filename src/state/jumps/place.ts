import { type Failure, locate } from "../../failure";

/** Where something that is put off until the end of the output stood in the value, for its errors. */
export interface Place {
  /** Innermost key first. It grows as the fields around the place are left. */
  readonly keys: (string | number)[];
  /** That of the pointer whose target it is in. */
  readonly parent: Place | undefined;
}

/** The failure for something thrown at a place. */
export function failureAt(place: Place | undefined, thrown: unknown, position: number): Failure {
  const failure = locate(thrown, "invalid-value", position);
  for (let outer = place; outer; outer = outer.parent) failure.keys.push(...outer.keys);
  return failure;
}
