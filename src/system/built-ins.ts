// Importing these costs a start several milliseconds each, and most starts use none of them.

export const nodeCrypto = () => process.getBuiltinModule('node:crypto');
export const nodeZlib = () => process.getBuiltinModule('node:zlib');
export const nodeChildProcess = () => process.getBuiltinModule('node:child_process');
