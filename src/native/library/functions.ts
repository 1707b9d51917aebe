import type { Library } from "./load.ts";

// The C functions that are used, by the types of their parameters. H stands for a handle, and "intptr_t" for a pointer
// that is given as a number. All return an error code.
const SIGNATURES = {
  MPI_Init_thread: "intptr_t, intptr_t, int, void *",
  MPI_Finalize: "",
  MPI_Abort: "H, int",
  MPI_Error_string: "int, void *, void *",
  MPI_Get_processor_name: "void *, void *",
  MPI_Comm_rank: "H, void *",
  MPI_Comm_size: "H, void *",
  MPI_Comm_dup: "H, void *",
  MPI_Comm_get_attr: "H, int, void *, void *",
  MPI_Comm_set_errhandler: "H, H",
  MPI_Isend: "void *, int, H, int, int, H, void *",
  MPI_Issend: "void *, int, H, int, int, H, void *",
  MPI_Irecv: "void *, int, H, int, int, H, void *",
  MPI_Improbe: "int, int, H, void *, void *, void *",
  MPI_Get_count: "void *, H, void *",
  MPI_Mrecv: "void *, int, H, void *, intptr_t",
  MPI_Imrecv: "void *, int, H, void *, void *",
  MPI_Ibarrier: "H, void *",
  MPI_Test: "void *, void *, intptr_t",
  MPI_Testsome: "int, void *, void *, void *, intptr_t",
  sched_yield: "",
};

export type Functions = Record<keyof typeof SIGNATURES, (...parameters: unknown[]) => number>;

export function declareFunctions({ handle, abi }: Library): Functions {
  const handleType = abi.handleWords === 1 ? "int" : "intptr_t";
  const declare = ([name, parameters]: [string, string]): [string, unknown] => [
    name,
    handle.func(`int ${name}(${parameters.replace(/\bH\b/g, handleType)})`),
  ];
  return Object.fromEntries(Object.entries(SIGNATURES).map(declare)) as Functions;
}
