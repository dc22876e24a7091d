import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

/** The licences of the libraries among these bundled files, which must go wherever the bundle does. */
export function noticesOf(root, inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const noticeOf = (folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^(licen[cs]e|copying)/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  };
  const packages = [...folders]
    .map((folder) => resolve(root, folder))
    .filter((folder) => existsSync(join(folder, 'package.json')));
  return packages
    .map(noticeOf)
    .sort()
    .join(`\n${'-'.repeat(80)}\n`);
}
