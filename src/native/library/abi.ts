import type { LibraryHandle } from "koffi";
import type { Family } from "../launcher.ts";

/** What a C compiler would take from `mpi.h`. A handle is an integer in MPICH, and an address in Open MPI. */
export interface Abi {
  readonly family: Family;
  /** The size of a handle, in 32-bit words. */
  readonly handleWords: 1 | 2;
  readonly world: number;
  readonly byte: number;
  readonly errorsReturn: number;
  readonly anySource: number;
  readonly tagUpperBoundKey: number;
  readonly ignoreStatus: number;
  /** The word of an `MPI_Status` that holds the source. The tag follows it. */
  readonly statusSource: number;
}

const MPICH: Abi = {
  family: "MPICH",
  handleWords: 1,
  world: 0x44000000,
  byte: 0x4c00010d,
  errorsReturn: 0x54000001,
  anySource: -2,
  tagUpperBoundKey: 0x64400001,
  ignoreStatus: 1,
  statusSource: 2,
};

/** MPICH and the libraries that share its ABI, as they introduce themselves. */
const MPICH_RELATIVES: RegExp = /MPICH|Intel\(R\) MPI|ParaStation/i;
const LONGEST_VERSION = 8192;

function addressOf(library: LibraryHandle, symbol: string): number {
  try {
    return Number(library.symbol(symbol));
  } catch {
    return 0;
  }
}

/** Reads the text that a C function has left in a buffer. */
export function textIn(buffer: Buffer): string {
  return buffer.toString("utf8", 0, buffer.indexOf(0));
}

/** Undefined for a library of neither family. */
export function abiOf(library: LibraryHandle): Abi | undefined {
  const world = addressOf(library, "ompi_mpi_comm_world");
  if (world !== 0) {
    return {
      family: "Open MPI",
      handleWords: 2,
      world,
      byte: addressOf(library, "ompi_mpi_byte"),
      errorsReturn: addressOf(library, "ompi_mpi_errors_return"),
      anySource: -1,
      tagUpperBoundKey: 0,
      ignoreStatus: 0,
      statusSource: 0,
    };
  }
  if (addressOf(library, "MPI_Get_library_version") === 0) return undefined;
  const version = Buffer.alloc(LONGEST_VERSION + 1);
  library.func("int MPI_Get_library_version(void *, void *)")(version, new Int32Array(1));
  return MPICH_RELATIVES.test(textIn(version)) ? MPICH : undefined;
}
