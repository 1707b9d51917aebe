import type { Settings } from "../config/table.ts";
import type { Comm } from "../mpi/api/comm.ts";
import type { Device } from "../mpi/device.ts";
import { hostSpeedFor } from "../runtime/simulate.ts";
import { Recorder } from "./recorder.ts";

/** Opens this rank's part of a time-independent trace. The result begins recording a device. */
export async function openTrace(
  file: string,
  { rank, size }: Comm,
  settings: Settings,
): Promise<(device: Device) => Recorder> {
  const { timeIndependentTrace } = await import("../trace/time-independent.ts");
  const listener = timeIndependentTrace(file, { placement: new Int32Array(size), settings }, rank);
  const charging = settings["smpi/simulate-computation"]
    ? { hostSpeed: hostSpeedFor(settings), threshold: settings["smpi/cpu-threshold"] }
    : undefined;
  return (device) => new Recorder(listener, rank, () => device.readClock(), charging);
}
