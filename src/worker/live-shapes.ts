// At a full garbage collection, V8 forgets the shape of any kind of object that has no live instance, and drops all the
// code that it compiled for that shape. Between two requests none of a look-up's objects is live, so a busy isolate
// would compile the look-up anew after each collection. The objects of each model's last look-up are therefore kept.
import type { ModelName } from "../models/registry.ts";

/** It is never read. */
const kept = new Map<ModelName, readonly unknown[]>();

export function keepShapes(model: ModelName, objects: readonly unknown[]): void {
  kept.set(model, objects);
}
