import type { Settings } from "../../config/table.ts";
import { InputError } from "../../support/errors.ts";
import type { Simulation } from "./simulation.ts";
import type { Transport } from "./transport.ts";

export function createLogGopsTransport(_simulation: Simulation, _settings: Settings): Transport {
  throw new InputError("this is not built yet");
}
