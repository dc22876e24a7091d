import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Runs Node to its end, and gives its time, its output and the most memory that it held. */
export function timeAndPeak(context, args, env) {
  const folder = context.folder();
  const [probe, status] = ['probe.cjs', 'status'].map((name) => join(folder, name));
  const keepStatus = `fs.writeFileSync(${JSON.stringify(status)}, fs.readFileSync('/proc/self/status'))`;
  writeFileSync(probe, `const fs = require('node:fs'); process.on('exit', () => ${keepStatus});`);
  const { ms, stdout } = context.node(['--require', probe, ...args], env);
  return { ms, stdout, MiB: Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(status, 'utf8'))[1]) / 1024 };
}
