export const MAX_PLATFORM_BYTES = 64e6;
export const MAX_PROFILE_BYTES = 64e6;
export const MAX_HOSTFILE_BYTES = 256e6;
/** Of zones in zones, and of XML elements. */
export const MAX_NESTING = 100;
export const MAX_HOSTS = 100e6;
/** Link numbers must fit a 32-bit integer. */
export const MAX_LINKS = 2e9;
/** When the number of ranks is left to the hostfile or the platform. */
export const MAX_IMPLIED_RANKS = 16e6;
export const MAX_RANKS: number = 2 ** 25;
