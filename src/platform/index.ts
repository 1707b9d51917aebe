import { RootBuilder } from "./builder/root.ts";
import type { PlatformBuilder, Routing } from "./options.ts";

export type * from "./options.ts";

/** Starts a platform. Declare its parts on the result, and export that as the module's default. */
export function platform(options: { readonly routing?: Routing } = {}): PlatformBuilder {
  return new RootBuilder(options);
}
