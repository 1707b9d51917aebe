import path from "node:path";
import { describe, expect, test } from "vitest";
import { readMeasurements } from "../../calibration/read/read-measurements.ts";
import { scratch } from "../support/commands.ts";

/** Bytes and one-way microseconds. */
const POINTS = [
  [1, 1.5],
  [64, 1.75],
  [1024, 2.5],
  [65536, 14.25],
  [8388608, 1250.5],
];

const rows = (row) => POINTS.map(([size, time], i) => `${row(size, time, i)}\n`).join("");
const german = (value) => value.toLocaleString("de-DE");
const utf16 = (text) => Buffer.from(`\uFEFF${text}`, "utf16le");

function read(content, options = {}) {
  const notices = [];
  const file = path.join(scratch({ data: content }), "data");
  const { format, measurements } = readMeasurements(file, { ...options, notify: (notice) => notices.push(notice) });
  return { format, notices, points: measurements.map(({ size, time }) => [size, Number((time * 1e6).toFixed(6))]) };
}

const skampi = (name, factor) =>
  `# begin result "${name}"\n${rows((s, t) => `count= ${Math.ceil(s / 4)}  ${s}  ${factor * t}  0.1  32  7.0  7.1`)}# end result "${name}"\n`;
const osu = `# OSU MPI Latency Test v5.3.2\n# Size          Latency (us)\n${rows((s, t) => `${s}      ${t}`)}`;
const osuBandwidth = `# OSU MPI Bandwidth Test v5.3.2\n# Size      Bandwidth (MB/s)\n${rows((s, t) => `${s}  ${s / t}`)}`;
const imb = (name, factor) =>
  `#------\n# Benchmarking ${name}\n# #processes = 2\n#------\n   #bytes #repetitions  t[usec]  Mbytes/sec\n${rows((s, t) => `  ${s}  1000  ${factor * t}  ${s / t}`)}\n`;
const inLog = (table) =>
  `Job 4711 started 2024-03-01 12:00:07\n2 nodes, 48 cores, "quote\n12:00:08 module load mpi/4.1\n\n${table}\nreal 0m22.1s\n22 seconds on 2 nodes\n`;
const plain = rows((s, t) => `${s}\t${t}`);
const US = { unit: 1e-6 };

describe("measurement files", () => {
  test.each([
    ["SKaMPI", "one block", skampi("Pingpong_Send_Recv", 2)],
    [
      "SKaMPI",
      "several blocks",
      skampi("MPI_Bcast", 9) + skampi("Pingpong_Ssend", 3) + skampi("Pingpong_Send_Recv", 2),
    ],
    ["SKaMPI", "a named block", skampi("Pingpong_Send_Recv", 3) + skampi("Mine", 2), { block: "mine" }],
    ["SKaMPI", "bare rows in a log", inLog(rows((s, t) => `count= ${s} ${s} ${2 * t} 0.1 8`))],
    ["OSU", "in a log, in UTF-16", utf16(inLog(osu).replaceAll("\n", "\r\n"))],
    ["OSU", "beside a bandwidth test", osuBandwidth + osu + osuBandwidth],
    ["OSU", "with rank labels", osu.replace(/^(?=.)/gm, " 0: ")],
    ["OSU", "tagged by mpirun", osu.replace(/^(?=.)/gm, "[1,0]<stdout>:")],
    [
      "OSU",
      "version 7",
      `# OSU MPI-CUDA Latency Test v7.3\n# Datatype: MPI_CHAR.\n# Size   Avg Latency(us)  P99 Tail Lat(us)   Validation\n${rows((s, t) => `${s}  ${t}  ${3 * t}  Pass`)}`,
    ],
    ["IMB", "among other sections", inLog(imb("Sendrecv", 5) + imb("PingPong", 1) + imb("PingPing", 3))],
    ["IMB", "only its table", imb("PingPong", 1).split("#------\n")[2], {}, "columns"],
    [
      "NetPIPE",
      "np.out",
      inLog(rows((s, t) => `  ${s} ${((8 * s) / t / 1.048576).toFixed(6)}  ${(t / 1e6).toFixed(8)}`)),
    ],
    [
      "NetPIPE",
      "version 5",
      rows(
        (s, t) =>
          `${s} ${Array(3)
            .fill(((8 * s) / t / 1e3).toFixed(3))
            .join(" ")} ${t}`,
      ),
    ],
    ["NetPIPE", "its log", rows((s, t, i) => `  ${i}:  ${s} bytes   100 times -->   3.10 Mbps in   ${t} usec`)],
    ["columns", "plain", inLog(plain), US],
    ["columns", "a title that looks like a header", `# latency test\n${plain}`, US],
    ["columns", "times first", `time_us,bytes\n${rows((s, t) => `${t},${s}`)}`],
    ["columns", "round trips by flag", rows((s, t) => `${s} ${(2 * t) / 1e3}`), { unit: 1e-3, roundTrip: true }],
    ["columns", "round trips by header", `size,rtt_ns\n${rows((s, t) => `${s},${2000 * t}`)}`],
    ["columns", "half round trips", `size,RTT/2 (µs)\n${rows((s, t) => `${s},${t}`)}`],
    ["columns", "a commented header", `# bytes  time (s)\n${rows((s, t) => `${s} ${(t / 1e6).toExponential()}`)}`],
    [
      "columns",
      "a unit in the title",
      `Round-trip times in microseconds\n\nsize;time\n${rows((s, t) => `${s};${2 * t}`)}`,
    ],
    ["columns", "a row of units", `size,latency\nbytes,ms\n${rows((s, t) => `${s},${t / 1e3}`)}`],
    ["columns", "German", `\uFEFFMessung 3;;\n;;\nGröße;Zeit [µs];\n${rows((s, t) => `${german(s)};${german(t)};`)}`],
    ["columns", "Latin-1", Buffer.from(`size\ttime (µs)\n${rows((s, t) => `${s}\t${german(t)}`)}`, "latin1")],
    ["columns", "decimal commas and spaces", rows((s, t) => `${s} ${String(t).replace(".", ",")}`), US],
    [
      "columns",
      "quoted",
      `"size","time (ns)"\n${rows((s, t) => `"${s.toLocaleString("en")}","${(t * 1e3).toLocaleString("en")}"`)}`,
    ],
    [
      "columns",
      "many columns",
      `,host,MB/s,t_min_us,t_avg_us,msg_size\n${rows((s, t, i) => `${i},a,${s / t},1,${t},${s}`)}`,
    ],
    ["columns", "chosen columns", rows((s, t, i) => `${i} ${t} ${s}`), { ...US, columns: ["3", "2"] }],
    ["columns", "sizes in KiB", `size (KiB),time (us)\n${rows((s, t) => `${s / 1024},${t}`)}`],
    ["columns", "units in the cells", "1 B 1500 ns\n64 B 1.75 us\n1 KiB 2.5 us\n64K 14.25us\n8 MiB 1.2505 ms\n"],
    ["columns", "Markdown", `| size | time (us) |\n|---|---|\n${rows((s, t) => `| ${s} | ${t} |`)}`],
  ])("%s: %s", (family, _, content, options = {}, format = family) => {
    expect(read(content, options)).toMatchObject({ format, points: POINTS });
  });

  test("repeated runs are all read", () => {
    expect(read(osu + osu).points).toEqual([...POINTS, ...POINTS]);
  });

  test("a header outranks the flags, and says so", () => {
    const { points, notices } = read(osu, { unit: 1, roundTrip: true });
    expect(points).toEqual(POINTS);
    expect(notices).toEqual([expect.stringContaining("--unit"), expect.stringContaining("--round-trip")]);
  });

  test("a row without its time is skipped with a notice", () => {
    expect(read(`${osu}16777216\n`)).toMatchObject({ points: POINTS, notices: [expect.stringContaining("data:8:")] });
  });

  test.each([
    ["no unit", inLog(plain), {}, /data:5: .*unit.*one-way or round trips\nAdd --unit.*--round-trip/],
    ["a zero time", osu.replace("2.5", "0.00"), {}, /data:5: the time 0 is not a positive/],
    ["a negative time", skampi("Pingpong", -2), {}, /data:2: the time -3 is not a positive/],
    ["NaN", plain.replace("1.75", "nan"), US, /data:2: the time "nan"/],
    ["a mistyped time", plain.replace("1.75", "1.7.5"), US, /data:2: the time/],
    ["a negative size", plain.replace("64", "-64"), US, /data:2: the size -64/],
    ["a bandwidth test", osuBandwidth, US, /data:1: no ping-pong results here, only "MPI Bandwidth"/],
    ["a collective", osu.replace("Latency Test", "Allreduce Latency Test"), {}, /no ping-pong results/],
    ["only rates", `size,bandwidth (MB/s)\n${rows((s, t) => `${s},${t}`)}`, US, /data:2: no column of times/],
    [
      "an unknown column",
      `size,time\n${rows((s, t) => `${s},${t}`)}`,
      { columns: ["size", "tme"] },
      /Did you mean "time"/,
    ],
    ["prose", "nothing here\n", {}, /data:1: found no table/],
    ["too many lines", "\n".repeat(1_000_001), {}, /over the limit of 1,000,000 lines/],
  ])("refuses %s", (_, content, options, message) => {
    expect(() => read(content, options)).toThrow(message);
  });
});
