import { readFileSync } from 'node:fs';

export function readVersion(): string {
  // This runs from dist/.
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}
