// A packet's original length follows its captured one, at the distance that they were read with.
import { computed, derive, field, type Type, u32 } from "../..";

export const originalLength: Type<number> = field(
  u32,
  derive((record) => record.capturedLength + record.missingLength),
);

export const missingLength: Type<number> = computed((record) =>
  Math.max(record.originalLength - record.capturedLength, 0),
);
