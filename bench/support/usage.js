// What a running process has used, as Linux reports it.
import { readdirSync, readFileSync } from 'node:fs';

export function peakResidentMiB(pid) {
  const [, kibibytes] = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
  return Number(kibibytes) / 1024;
}

/** Of all its threads. The scheduler counts nanoseconds, where `stat` has only ticks of 10 ms. */
export function cpuMs(pid) {
  const nanoseconds = (thread) => parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8'));
  return readdirSync(`/proc/${pid}/task`).reduce((sum, thread) => sum + nanoseconds(thread), 0) / 1e6;
}
