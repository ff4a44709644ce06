import type { Class } from "../..";

interface Layer {
  readonly payload?: unknown;
  readonly body?: unknown;
  readonly message?: unknown;
}

const inside = (layer: Layer): unknown => layer.payload ?? layer.body ?? layer.message;

const isLayer = (value: unknown): value is Layer =>
  typeof value === "object" && value !== null && !ArrayBuffer.isView(value);

/** A decoded layer and those inside it, from the outside in. What an ICMP error quotes is not among them. */
export function layersOf(frame: object): object[] {
  const layers: object[] = [];
  for (let layer: unknown = frame; isLayer(layer); layer = inside(layer)) layers.push(layer);
  return layers;
}

/**
 * The outermost layer of that class, if there is one.
 *
 * @example `layerOf(packet.frame, Tcp)?.destinationPort`
 */
export function layerOf<T extends object>(frame: object, type: Class<T>): T | undefined {
  for (let layer: unknown = frame; isLayer(layer); layer = inside(layer))
    if (layer instanceof type) return layer;
  return undefined;
}
