/** `code` is the MPI error class, such as "MPI_ERR_TRUNCATE". Uncaught, it ends the job. */
export class MpiError extends Error {
  override readonly name: string = "MpiError";
  readonly code: string;
  /** The call site to blame when the error arises after its call has returned, so that the stack cannot show it. */
  readonly site: number | undefined;

  /** Given only a message, as any Error, its class is MPI_ERR_OTHER. */
  constructor(message?: string);
  constructor(code: string, message: string, site?: number);
  constructor(code: string = "", message?: string, site?: number) {
    super(message ?? code);
    this.code = message === undefined ? "MPI_ERR_OTHER" : code;
    this.site = site;
  }
}
