import { expect, test, vi } from "vitest";
import { detectLauncher } from "../../src/native/launcher.ts";
import { loadLibrary } from "../../src/native/library/load.ts";

vi.mock("../../src/support/node-require.ts", () => ({
  requireShared: () => ({
    load() {
      throw new Error("Failed to load shared library: no such file");
    },
  }),
}));

test("on a machine without MPI, the message says what was tried and what to install", () => {
  vi.stubEnv("SMPI_LIBMPI", "");
  expect(() => loadLibrary(undefined)).toThrow(/found no MPI library\n.*libmpi.*apt install openmpi-bin/s);
  const underMpich = () => loadLibrary(detectLauncher({ MPI_LOCALNRANKS: "2" }));
  expect(underMpich).toThrow(/for MPICH's mpirun\n.*12/s);
  expect(underMpich).not.toThrow(/libmpi\S*40/);
});
