import { existsSync, realpathSync } from "node:fs";
import path from "node:path";
import type * as Koffi from "koffi";
import { InputError } from "../../support/errors.ts";
import { requireShared } from "../../support/node-require.ts";
import type { Family, MpiLauncher } from "../launcher.ts";
import { type Abi, abiOf } from "./abi.ts";

export interface Library {
  readonly file: string;
  readonly handle: Koffi.LibraryHandle;
  readonly abi: Abi;
  readonly koffi: typeof Koffi;
}

const FILE_NAMES: Record<Family, readonly string[]> =
  process.platform === "darwin"
    ? { "Open MPI": ["libmpi.40.dylib"], MPICH: ["libmpi.12.dylib"] }
    : { "Open MPI": ["libmpi.so.40"], MPICH: ["libmpi.so.12", "libmpich.so.12", "libmpi_cray.so.12"] };

const HOW_TO_INSTALL: string =
  "Install Open MPI or MPICH (on Debian and Ubuntu: apt install openmpi-bin, or apt install mpich), " +
  "or set SMPI_LIBMPI to the path of libmpi. Simulating with smpirun needs neither.";

function loadKoffi(): typeof Koffi {
  if (!process.arch.endsWith("64") && process.arch !== "s390x") {
    throw new InputError(`real MPI needs a 64-bit Node, and this one is for ${process.arch}`);
  }
  try {
    return requireShared("koffi");
  } catch (error) {
    throw new InputError(`cannot load koffi, which calls the MPI library: ${(error as Error).message.split("\n")[0]}`, {
      fix: "It is an optional dependency. Install it with: npm install koffi",
    });
  }
}

/** The library folders of the first mpirun on the PATH. Conda and Homebrew keep theirs from the system's loader. */
function launcherFolders(): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  const mpirun = folders.map((folder) => path.join(folder, "mpirun")).find(existsSync);
  return mpirun ? ["lib", "lib64"].map((name) => path.resolve(realpathSync(mpirun), "../..", name)) : [];
}

function candidates(families: readonly Family[]): string[] {
  const names = families.flatMap((family) => FILE_NAMES[family]);
  const besideLauncher = launcherFolders().flatMap((folder) => names.map((name) => path.join(folder, name)));
  return [...besideLauncher.filter(existsSync), ...names];
}

/** UCX, which both families may load, has two habits that Node does not survive. */
function restrainUcx(): void {
  // It takes over the signal by which V8 checks WebAssembly's bounds.
  process.env.UCX_ERROR_SIGNALS ??= "";
  // It tries out its memory hooks by growing the C heap and shrinking it again. When V8's code lies right above the
  // heap, as it now and then does, only the shrinking works, and a page of live data is gone.
  process.env.UCX_MEM_EVENTS ??= "no";
}

/** Gives the library, or why it will not do. */
function open(koffi: typeof Koffi, file: string): Library | string {
  try {
    // Open MPI's plugins look for its symbols in the global scope.
    const handle = koffi.load(file, { global: true });
    const abi = abiOf(handle);
    return abi ? { file, handle, abi, koffi } : "it is neither Open MPI nor a library with MPICH's ABI";
  } catch (error) {
    return (error as Error).message.replace(/^Failed to load shared library: /, "");
  }
}

function openChosen(koffi: typeof Koffi, file: string, launcher: MpiLauncher | undefined): Library {
  const library = open(koffi, file);
  if (typeof library === "string") {
    throw new InputError(`cannot use SMPI_LIBMPI=${file}: ${library}`, { fix: HOW_TO_INSTALL });
  }
  if (!launcher || launcher.families.includes(library.abi.family)) return library;
  throw new InputError(`SMPI_LIBMPI=${file} is ${library.abi.family}, but ${launcher.name} started this process`, {
    fix: "Use the mpirun that came with that library, or unset SMPI_LIBMPI.",
  });
}

/** The library that SMPI_LIBMPI names, or else one that can talk to the launcher. */
export function loadLibrary(launcher: MpiLauncher | undefined): Library {
  const koffi = loadKoffi();
  restrainUcx();
  if (process.env.SMPI_LIBMPI) return openChosen(koffi, process.env.SMPI_LIBMPI, launcher);
  const files = candidates(launcher?.families ?? ["Open MPI", "MPICH"]);
  const reasons: string[] = [];
  for (const file of files) {
    const library = open(koffi, file);
    if (typeof library !== "string") return library;
    reasons.push(`  ${library.startsWith(file) ? library : `${file}: ${library}`}`);
  }
  const cause = `found no MPI library${launcher ? ` for ${launcher.name}` : ""}`;
  throw new InputError([cause, ...reasons].join("\n"), { fix: HOW_TO_INSTALL });
}
