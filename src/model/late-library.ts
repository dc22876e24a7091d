interface LateLibraries {
  'rrule-temporal': typeof import('rrule-temporal');
  'chrono-node/en': typeof import('chrono-node/en');
  'chrono-node/ru': typeof import('chrono-node/ru');
  'windows-iana': typeof import('windows-iana');
}

/**
 * Loads a library when it is first needed, for code that cannot await.
 * scripts/build.js gives each a file of its own, and replaces this module with one that loads that file.
 */
export function lateLibrary<Name extends keyof LateLibraries>(name: Name): LateLibraries[Name] {
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)(name) as LateLibraries[Name];
}
