/** Lines are transformed this many at a time, so that fetching a strided line uses whole cache lines. */
const BATCH = 8;

/** The first stage: transforms of length 2. */
function combinePairs(data: Float64Array, end: number): void {
  for (let i = 0; i < end; i += 4) {
    const re = data[i + 2];
    const im = data[i + 3];
    data[i + 2] = data[i] - re;
    data[i + 3] = data[i + 1] - im;
    data[i] += re;
    data[i + 1] += im;
  }
}

/**
 * A radix-4 stage: combines each four neighbouring transforms of `span` reals into one.
 * In bit-reversed order they are those of the points 0, 2, 1 and 3 modulo 4.
 */
function combineFours(data: Float64Array, end: number, span: number, roots: Float64Array, sign: number): void {
  const rootStep = roots.length / (4 * span);
  for (let k = 0; k < span; k += 2) {
    const root = (k * rootStep) | 0;
    const cos1 = roots[root];
    const sin1 = sign * roots[root + 1];
    const cos2 = roots[2 * root];
    const sin2 = sign * roots[2 * root + 1];
    const cos3 = roots[3 * root];
    const sin3 = sign * roots[3 * root + 1];
    for (let a = k; a < end; a += 4 * span) {
      const b = a + span;
      const c = b + span;
      const d = c + span;
      const re0 = data[a];
      const im0 = data[a + 1];
      const re2 = cos2 * data[b] - sin2 * data[b + 1];
      const im2 = cos2 * data[b + 1] + sin2 * data[b];
      const re1 = cos1 * data[c] - sin1 * data[c + 1];
      const im1 = cos1 * data[c + 1] + sin1 * data[c];
      const re3 = cos3 * data[d] - sin3 * data[d + 1];
      const im3 = cos3 * data[d + 1] + sin3 * data[d];
      data[a] = re0 + re2 + (re1 + re3);
      data[a + 1] = im0 + im2 + (im1 + im3);
      data[b] = re0 - re2 - sign * (im1 - im3);
      data[b + 1] = im0 - im2 + sign * (re1 - re3);
      data[c] = re0 + re2 - (re1 + re3);
      data[c + 1] = im0 + im2 - (im1 + im3);
      data[d] = re0 - re2 + sign * (im1 - im3);
      data[d + 1] = im0 - im2 - sign * (re1 - re3);
    }
  }
}

/** The unnormalised Cooley-Tukey transform of lines of n complex points, n a power of two. */
export class Fft {
  private readonly n: number;
  /** The n-th roots of unity, as a complex array. */
  private readonly roots: Float64Array;
  /** Each index with its bits reversed. */
  private readonly reversed: Int32Array;
  private readonly batch: Float64Array;
  /** Where each line of the batch starts in the caller's arrays. */
  private readonly starts: Int32Array = new Int32Array(BATCH);

  constructor(n: number) {
    this.n = n;
    this.roots = new Float64Array(2 * n);
    this.reversed = new Int32Array(n);
    this.batch = new Float64Array(2 * n * BATCH);
    for (let i = 0; i < n; i++) {
      this.roots[2 * i] = Math.cos((2 * Math.PI * i) / n);
      this.roots[2 * i + 1] = Math.sin((2 * Math.PI * i) / n);
      this.reversed[i] = (this.reversed[i >> 1] >> 1) + (i & 1) * (n >> 1);
    }
  }

  /** Transforms every line whose points are `stride` reals apart, with the kernel e^(sign·2πi·jk/n). May be in place. */
  transform(result: Float64Array, source: Float64Array, stride: number, sign: number): void {
    let lines = 0;
    for (let group = 0; group < source.length; group += this.n * stride) {
      for (let start = group; start < group + stride; start += 2) {
        this.starts[lines++] = start;
        if (lines < BATCH) continue;
        this.transformBatch(result, source, lines, stride, sign);
        lines = 0;
      }
    }
    if (lines > 0) this.transformBatch(result, source, lines, stride, sign);
  }

  private transformBatch(
    result: Float64Array,
    source: Float64Array,
    lines: number,
    stride: number,
    sign: number,
  ): void {
    const { n, batch, roots } = this;
    const end = 2 * n * lines;
    this.load(source, lines, stride);
    const hasOddStage = Math.log2(n) % 2 === 1;
    if (hasOddStage) combinePairs(batch, end);
    for (let span = hasOddStage ? 4 : 2; span < 2 * n; span *= 4) combineFours(batch, end, span, roots, sign);
    this.store(result, lines, stride);
  }

  private load(source: Float64Array, lines: number, stride: number): void {
    const { n, batch, starts, reversed } = this;
    for (let point = 0; point < n; point++) {
      for (let line = 0, to = 2 * reversed[point]; line < lines; line++, to += 2 * n) {
        const from = starts[line] + point * stride;
        batch[to] = source[from];
        batch[to + 1] = source[from + 1];
      }
    }
  }

  private store(result: Float64Array, lines: number, stride: number): void {
    const { n, batch, starts } = this;
    for (let point = 0; point < n; point++) {
      for (let line = 0, from = 2 * point; line < lines; line++, from += 2 * n) {
        const to = starts[line] + point * stride;
        result[to] = batch[from];
        result[to + 1] = batch[from + 1];
      }
    }
  }
}
