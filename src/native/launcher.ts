/** The two binary interfaces that MPI libraries follow. */
export type Family = "Open MPI" | "MPICH";

/** What the program that started this process has told it. */
export interface MpiLauncher {
  readonly name: string;
  /** The families that can talk to it, likeliest first. */
  readonly families: readonly Family[];
  /** How many processes it started, if it says. */
  readonly size: number | undefined;
  /** How many of them are on this machine, if it says. */
  readonly localSize: number | undefined;
}

interface Signature {
  readonly name: string;
  readonly families: readonly Family[];
  readonly marker: string;
  readonly sizeVariable: string;
}

// An mpirun inside a Slurm job also has Slurm's variables, and Open MPI's also has those of PMIx. So order matters.
const SIGNATURES: readonly Signature[] = [
  {
    name: "Open MPI's mpirun",
    families: ["Open MPI"],
    marker: "OMPI_COMM_WORLD_SIZE",
    sizeVariable: "OMPI_COMM_WORLD_SIZE",
  },
  { name: "MPICH's mpirun", families: ["MPICH"], marker: "MPI_LOCALNRANKS", sizeVariable: "PMI_SIZE" },
  {
    name: "a PMIx launcher",
    families: ["Open MPI", "MPICH"],
    marker: "PMIX_RANK",
    sizeVariable: "SLURM_STEP_NUM_TASKS",
  },
  { name: "a PMI launcher", families: ["MPICH", "Open MPI"], marker: "PMI_RANK", sizeVariable: "PMI_SIZE" },
  {
    name: "srun",
    families: ["MPICH", "Open MPI"],
    marker: "SLURM_STEP_NUM_TASKS",
    sizeVariable: "SLURM_STEP_NUM_TASKS",
  },
];

/** Undefined when no MPI launcher started this process. It reads only the environment, and loads nothing. */
export function detectLauncher(environment: NodeJS.ProcessEnv = process.env): MpiLauncher | undefined {
  const signature = SIGNATURES.find(({ marker }) => environment[marker]);
  if (!signature) return undefined;
  const { name, families, sizeVariable } = signature;
  const localSize = Number(environment.OMPI_COMM_WORLD_LOCAL_SIZE ?? environment.MPI_LOCALNRANKS) || undefined;
  return { name, families, size: Number(environment[sizeVariable]) || undefined, localSize };
}
