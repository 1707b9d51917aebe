// Tests go through the commands, so they must not see a stale build.
export { bundle as setup } from "./bundle.ts";
