import { bitSize, update } from "bitwright";
import { Gre, Ipv4Header, layersOf, Vxlan } from "bitwright/net";

export function setTtl(frame: object, ttl: number): void {
  for (const layer of layersOf(frame)) {
    // What they carry belongs to another network, and may lie under a checksum of theirs.
    if (layer instanceof Gre || layer instanceof Vxlan) return;
    if (!(layer instanceof Ipv4Header)) continue;
    layer.ttl = ttl;
    // No checksum can be computed over options that the capture cut off.
    const isWhole = bitSize(Ipv4Header, layer) === layer.headerLength * 8;
    // The header alone: updating the packet would also "mend" a snapped or offloaded one's lengths and inner checksums.
    if (isWhole) update(Ipv4Header, layer);
  }
}
