const { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');
const { crc32 } = process.getBuiltinModule('node:zlib');

const CHECKSUM_BYTES = 4;

// V8 checks only the length of the source, and may crash on damaged code.
const checksum = (source, code) => crc32(code, crc32(source));

function compile(name, source, cachedData) {
  return new Script(`(function (module, require, __filename) {${source}\n})`, { filename: name, cachedData });
}

/**
 * A folder of CommonJS files that scripts/build.js wrote, with V8's compiled code for each. That code lies inside the
 * folder and only a build writes it, so whoever could plant some could as well change the program.
 */
class Bundle {
  #folder;
  #modules = new Map();

  constructor(folder) {
    this.#folder = folder;
    this.cacheFolder = join(folder, `v8-${process.versions.v8}-${process.arch}`);
  }

  /** Runs a file, once, and gives its exports. */
  load(name) {
    if (!this.#modules.has(name)) {
      const loaded = { exports: {} };
      const require = (path) => (path.startsWith('./') ? this.load(path.slice(2)) : module.require(path));
      this.script(name).runInThisContext()(loaded, require, join(this.#folder, name));
      this.#modules.set(name, loaded.exports);
    }
    return this.#modules.get(name);
  }

  script(name) {
    const source = readFileSync(join(this.#folder, name));
    return compile(name, source, this.#cachedCode(name, source));
  }

  /** The cache appears whole or not at all. */
  writeCache() {
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    const partial = `${this.cacheFolder}.${process.pid}`;
    mkdirSync(partial);
    for (const name of readdirSync(this.#folder).filter((file) => file.endsWith('.cjs'))) {
      const source = readFileSync(join(this.#folder, name));
      // Otherwise only the outermost function is compiled. The code is marked with the flags, so they are put back first.
      setFlagsFromString('--no-lazy');
      const script = compile(name, source);
      setFlagsFromString('--lazy');
      const code = script.createCachedData();
      const header = Buffer.alloc(CHECKSUM_BYTES);
      header.writeUInt32LE(checksum(source, code));
      writeFileSync(join(partial, `${name}.bin`), Buffer.concat([header, code]));
    }
    rmSync(this.cacheFolder, { recursive: true, force: true });
    renameSync(partial, this.cacheFolder);
  }

  #cachedCode(name, source) {
    try {
      const file = readFileSync(join(this.cacheFolder, `${name}.bin`));
      const code = file.subarray(CHECKSUM_BYTES);
      return file.readUInt32LE() === checksum(source, code) ? code : undefined;
    } catch {
      // Without it, the start is only slower.
      return undefined;
    }
  }
}

module.exports = { Bundle };
