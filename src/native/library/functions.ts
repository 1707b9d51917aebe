import type { Library } from "./load.ts";

// The C functions that are used, by the types of their parameters. All return an error code.
// H is a handle. A is an address given as a number, which koffi passes in half the time of an array.
const SIGNATURES = {
  MPI_Init_thread: "A, A, int, A",
  MPI_Finalize: "",
  MPI_Abort: "H, int",
  MPI_Error_string: "int, void *, A",
  MPI_Get_processor_name: "void *, A",
  MPI_Comm_rank: "H, A",
  MPI_Comm_size: "H, A",
  MPI_Comm_dup: "H, A",
  MPI_Comm_get_attr: "H, int, void *, A",
  MPI_Comm_set_errhandler: "H, H",
  MPI_Isend: "void *, int, H, int, int, H, A",
  MPI_Issend: "void *, int, H, int, int, H, A",
  MPI_Irecv: "void *, int, H, int, int, H, A",
  MPI_Improbe: "int, int, H, A, A, A",
  MPI_Get_count: "A, H, A",
  MPI_Status_set_elements: "A, H, int",
  MPI_Mrecv: "void *, int, H, A, A",
  MPI_Imrecv: "void *, int, H, A, A",
  MPI_Ibarrier: "H, A",
  MPI_Test: "A, A, A",
  MPI_Testsome: "int, void *, A, void *, A",
  sched_yield: "",
};

export type Functions = Record<keyof typeof SIGNATURES, (...parameters: unknown[]) => number>;

export function declareFunctions({ handle, abi }: Library): Functions {
  const handleType = abi.handleWords === 1 ? "int" : "intptr_t";
  const declare = ([name, parameters]: [string, string]): [string, unknown] => [
    name,
    handle.func(`int ${name}(${parameters.replace(/\bH\b/g, handleType).replace(/\bA\b/g, "intptr_t")})`),
  ];
  return Object.fromEntries(Object.entries(SIGNATURES).map(declare)) as Functions;
}
