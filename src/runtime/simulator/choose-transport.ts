import type { Settings } from "../../config/table.ts";
import { FLUID_MODELS, type MessageModel, type PieceTable, parsePieces } from "../../models/message-model.ts";
import { FluidTransport } from "./fluid-transport.ts";
import type { Simulation } from "./simulation.ts";
import type { Transport } from "./transport.ts";

export function messageModelFor(settings: Settings, name: keyof typeof FLUID_MODELS): MessageModel {
  const defaults = FLUID_MODELS[name];
  const factors = (setting: "network/latency-factor" | "network/bandwidth-factor", text: string): PieceTable =>
    settings[setting] ?? (parsePieces(text, 1) as PieceTable);
  return {
    latencyFactor: factors("network/latency-factor", defaults.latencyFactor),
    bandwidthFactor: factors("network/bandwidth-factor", defaults.bandwidthFactor),
    weightS: settings["network/weight-S"] ?? defaults.weightS,
    window: settings["network/TCP-gamma"],
    crossTraffic: settings["network/crosstraffic"],
    contention: settings["network/contention"],
    loopback: {
      bandwidth: settings["network/loopback-bw"],
      latency: settings["network/loopback-lat"],
      sharing: "FATPIPE",
    },
  };
}

function fluidTransport(simulation: Simulation, settings: Settings, model: MessageModel): Transport {
  return new FluidTransport(simulation, model, {
    detachedBelow: settings["smpi/send-is-detached-thresh"],
    leavesEarlyBelow: settings["smpi/async-small-thresh"],
    sendOverhead: settings["smpi/os"],
    isendOverhead: settings["smpi/ois"],
    receiveOverhead: settings["smpi/or"],
  });
}

/** What carries messages under the chosen network/model. */
export async function chooseTransport(settings: Settings): Promise<(simulation: Simulation) => Transport> {
  const name = settings["network/model"];
  if (name !== "LogGOPS") return (simulation) => fluidTransport(simulation, settings, messageModelFor(settings, name));
  const { createLogGopsTransport } = await import("./loggops-transport.ts");
  return (simulation) => createLogGopsTransport(simulation, settings);
}
