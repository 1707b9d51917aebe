export { MpiError } from "./mpi/errors.ts";
