const fs = process.getBuiltinModule('node:fs');
const { join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');
const { crc32 } = process.getBuiltinModule('node:zlib');

const CHECKSUM_BYTES = 4;
// A later V8 may not know the flag for the young heap, and would say so all over the screen.
const LAST_KNOWN_V8 = 14;
const USUAL_GROWTH = 2;

// V8 checks only the length of the source, and may crash on damaged code.
const checksum = (source, code) => crc32(code, crc32(source));

/** Reads files into one buffer, so each result lasts until the next. Fresh memory for each would double the time. */
function fileReader() {
  let buffer = Buffer.allocUnsafeSlow(2 ** 21);
  return (path) => {
    const file = fs.openSync(path);
    try {
      for (let length = 0; ;) {
        if (length === buffer.length) buffer = Buffer.concat([buffer], 2 * length);
        length += fs.readSync(file, buffer, length, buffer.length - length, length);
        // A file on disk gives less than was asked for only at its end.
        if (length < buffer.length) return buffer.subarray(0, length);
      }
    } finally {
      fs.closeSync(file);
    }
  };
}

const readSource = fileReader();
const readCode = fileReader();

function setYoungHeapGrowth(factor) {
  process.getBuiltinModule('node:v8').setFlagsFromString(`--semi-space-growth-factor=${factor}`);
}

/** The source of a function that runs a file. */
function asFunction(source) {
  return `(function (module, require, __filename) {${source}\n})`;
}

function compile(name, source, cachedData) {
  return new Script(asFunction(source), { filename: name, cachedData });
}

/**
 * A folder of CommonJS files that scripts/build.js wrote, with V8's compiled code for each. That code lies inside the
 * folder and only a build writes it, so whoever could plant some could as well change the program.
 */
class Bundle {
  #folder;
  #modules = new Map();
  /** Files that came inside another, as functions. */
  #carried = {};
  #isHeapHeld = false;

  constructor(folder) {
    this.#folder = join(folder);
    this.cacheFolder = join(folder, `v8-${process.versions.v8}-${process.arch}`);
  }

  /** Runs a file, once, and gives its exports. */
  load(name) {
    if (!this.#modules.has(name)) {
      const loaded = { exports: {}, carry: (files) => Object.assign(this.#carried, files) };
      const require = (path) => (path.startsWith('./') ? this.load(path.slice(2)) : module.require(path));
      const run = this.#carried[name] ?? this.script(name).runInThisContext();
      run(loaded, require, `${this.#folder}/${name}`);
      this.#modules.set(name, loaded.exports);
    }
    return this.#modules.get(name);
  }

  script(name) {
    const source = readSource(`${this.#folder}/${name}`);
    // V8 takes compiled code only under the flags that it was made with.
    if (this.#isHeapHeld) setYoungHeapGrowth(USUAL_GROWTH);
    const script = compile(name, source, this.#cachedCode(name, source));
    if (this.#isHeapHeld) setYoungHeapGrowth(1);
    return script;
  }

  /** Keeps V8's young heap at its present size. In time it would grow to 32 MiB or more, nearly all of it garbage. */
  holdYoungHeap() {
    this.#isHeapHeld = parseInt(process.versions.v8) <= LAST_KNOWN_V8;
    if (this.#isHeapHeld) setYoungHeapGrowth(1);
  }

  /** The cache appears whole or not at all. */
  writeCache() {
    const { setFlagsFromString } = process.getBuiltinModule('node:v8');
    const partial = `${this.cacheFolder}.${process.pid}`;
    fs.mkdirSync(partial);
    for (const name of fs.readdirSync(this.#folder).filter((file) => file.endsWith('.cjs'))) {
      const source = readSource(`${this.#folder}/${name}`);
      // Otherwise only the outermost function is compiled. The code is marked with the flags, so they are put back first.
      setFlagsFromString('--no-lazy');
      const script = compile(name, source);
      setFlagsFromString('--lazy');
      const code = script.createCachedData();
      const trailer = Buffer.alloc(CHECKSUM_BYTES);
      trailer.writeUInt32LE(checksum(source, code));
      fs.writeFileSync(join(partial, `${name}.bin`), Buffer.concat([code, trailer]));
    }
    fs.rmSync(this.cacheFolder, { recursive: true, force: true });
    fs.renameSync(partial, this.cacheFolder);
  }

  #cachedCode(name, source) {
    try {
      const file = readCode(`${this.cacheFolder}/${name}.bin`);
      const code = file.subarray(0, -CHECKSUM_BYTES);
      return file.readUInt32LE(code.length) === checksum(source, code) ? code : undefined;
    } catch {
      // Without it, the start is only slower.
      return undefined;
    }
  }
}

module.exports = { asFunction, Bundle };
