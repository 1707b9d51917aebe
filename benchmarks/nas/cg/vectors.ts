export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** result = a + factor · b. The result may be one of the operands. */
export function addScaled(result: Float64Array, a: Float64Array, factor: number, b: Float64Array): void {
  for (let i = 0; i < result.length; i++) result[i] = a[i] + factor * b[i];
}

/** result = factor · a */
export function scale(result: Float64Array, factor: number, a: Float64Array): void {
  for (let i = 0; i < result.length; i++) result[i] = factor * a[i];
}
