// The generated form of exp-Golomb codes, of which gamma is the one with k = 0. They fill the headers of video formats,
// and nearly always fit in the bits that one look at the input gives.

import { NEAR_BITS } from "../bits/near";
import type { IntegerEncoding } from "../types/numbers/integer-encoding";

export function usualExpGolomb(k: number, lsb: boolean): Pick<IntegerEncoding, "emitUsual" | "usualArm"> {
  if (k >= NEAR_BITS) return {};
  const mostZeros = (NEAR_BITS - 1 - k) >> 1;
  const lowMask = (1 << k) - 1;
  return {
    emitUsual(code, value, size) {
      const word = code.local(code.peek(lsb));
      const zeros = code.local(
        lsb ? `${word} === 0 ? 32 : 31 - Math.clz32(${word} & -${word})` : `Math.clz32(${word})`,
      );
      code.line(`if (${zeros} <= ${mostZeros}) { ${size} = 2 * ${zeros} + ${k + 1};`);
      const ones = `(1 << ${zeros}) - 1`;
      code.line(
        lsb
          ? `${value} = (${word} >> ${zeros} + 1 & ${ones}) + (${ones}) << ${k} | ${word} >> 2 * ${zeros} + 1 & ${lowMask}; }`
          : `${value} = (${word} >>> 32 - ${size} | 0) - ${1 << k}; }`,
      );
    },
    usualArm: (code, value) => ({
      when: `(${value} | 0) === ${value} && ${value} >= 0 && ${value} < ${((2 << mostZeros) - 1) << k}`,
      emit() {
        const high = code.local(`(${value} >> ${k}) + 1`);
        const zeros = code.local(`31 - Math.clz32(${high})`);
        const word = lsb
          ? `(${value} & ${lowMask}) << 2 * ${zeros} + 1 | ((${high} ^ 1 << ${zeros}) << 1 | 1) << ${zeros}`
          : `${value} + ${1 << k}`;
        code.nearBits(code.local(`2 * ${zeros} + ${k + 1}`), lsb, code.local(word));
      },
    }),
  };
}
