export const FLOPS = 1e8;
