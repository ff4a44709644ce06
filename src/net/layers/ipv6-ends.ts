// How extension headers change the addresses that a checksum covers. Only `update()` asks, so each is worked out then.
import { fromBytes, ipv6 } from "../..";
import type { Ends } from "./ip-protocol";
import { optionData } from "./ipv6-options";

const HOME_ADDRESS = 0xc9;
const ADDRESS_BYTES = 16;
const [SOURCE_ROUTE, MOBILE_ROUTE, SEGMENT_ROUTE] = [0, 2, 4];

const changed = (outer: Ends, changes: { [K in keyof Ends]?: () => Ends[K] | undefined }): Ends => ({
  get source() {
    return changes.source?.() ?? outer.source;
  },
  get finalDestination() {
    return changes.finalDestination?.() ?? outer.finalDestination;
  },
  get moreFragments() {
    return changes.moreFragments?.() ?? outer.moreFragments;
  },
});

/** A mobile node's home address stands for its source (RFC 6275, 6.3). */
export const endsAtHome = (outer: Ends, header: { options: Uint8Array }): Ends =>
  changed(outer, {
    source() {
      const home = optionData(header.options, HOME_ADDRESS, ADDRESS_BYTES);
      return home && fromBytes(ipv6, home).value;
    },
  });

/** While a route has hops left, the destination is the last of them (RFC 8200, 8.1). RFC 8754 lists that one first. */
export const endsOfRoute = (
  outer: Ends,
  header: { routingType: number; segmentsLeft: number; data: Uint8Array },
): Ends =>
  changed(outer, {
    finalDestination() {
      const { routingType, segmentsLeft, data } = header;
      if (segmentsLeft === 0) return undefined;
      const hops = data.subarray(4);
      if (hops.length < ADDRESS_BYTES || ![SOURCE_ROUTE, MOBILE_ROUTE, SEGMENT_ROUTE].includes(routingType))
        throw new RangeError(
          `covers the last hop of a routing header of type ${routingType}, which cannot be told`,
        );
      return fromBytes(ipv6, routingType === SEGMENT_ROUTE ? hops : hops.subarray(-ADDRESS_BYTES)).value;
    },
  });

export const endsOfFragment = (outer: Ends, header: { moreFragments: boolean }): Ends =>
  changed(outer, { moreFragments: () => header.moreFragments });
