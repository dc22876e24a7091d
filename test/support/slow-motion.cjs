// Loaded into the program, so that long work lasts until the test cancels it, however fast the machine is.
const STEP_MS = 200;

if (process.execArgv.includes('-e')) {
  // This is the process for one long SQL statement. It does not begin while the program lives.
  const program = process.ppid;
  while (process.ppid === program) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, STEP_MS);
  process.exit();
}

// Each step seems long, so it is reported and gives way to other events. That then takes real time.
let now = 0;
performance.now = () => (now += STEP_MS);
globalThis.setImmediate = (then, ...values) => setTimeout(then, STEP_MS, ...values);
globalThis.clearImmediate = clearTimeout;
