/** SimGrid's settings that change nothing here, by group. A command line or platform written for SimGrid still runs. */
const GROUPS: Readonly<Record<string, string>> = {
  "": "path exception/cutpath maxmin/precision maxmin/concurrency-limit precision/work-amount",
  "bmf/": "max-iterations precision selective-update",
  "contexts/": "factory guard-size nthreads parallel-threshold stack-size synchro",
  "cpu/": "model optim solver maxmin-selective-update",
  "debug/": "breakpoint clean-atexit stacktrace verbose-exit",
  "disk/": "model solver",
  "host/": "model solver",
  "network/": "optim solver maxmin-selective-update sender-gap",
  "ns3/": "NetworkModel TcpModel seed",
  "storage/": "model max_file_descriptors",
  "smpi/": `IB-penalty-factors barrier-collectives buffering comp-adjustment-file display-allocs display-timing
    errors-are-fatal hostfile iprobe-cpu-usage keep-temps list-leaks map np papi-events pedantic privatization
    privatize-global-variables privatize-libs replay shared-malloc-blocksize shared-malloc-hugepage tmpdir
    trace-call-location trace-call-use-absolute-path`,
};

const FAMILIES = /^(tracing|model-check|plugin)(\/|$)/;

export function foreignSettings(): string[] {
  return Object.entries(GROUPS).flatMap(([prefix, names]) => names.split(/\s+/).map((name) => prefix + name));
}

export function isForeignSetting(name: string): boolean {
  return FAMILIES.test(name) || foreignSettings().includes(name);
}
