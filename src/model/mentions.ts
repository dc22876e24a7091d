const WIKILINK = /\[\[([^[\]\n]{1,1100})\]\]/g;

/** The note that the inside of a wikilink names: `Plan` in `Plan#Costs|the plan`. Empty for `#Costs` alone. */
export function mentionTarget(inside: string): string {
  return (inside.split(/\\?\|/, 1)[0] ?? '').replace(/#\S.*$/, '').trim();
}

/** The distinct targets of all `[[…]]` in a body. */
export function mentionTargets(body: string): Set<string> {
  const targets = new Set<string>();
  if (!body.includes('[[')) return targets;
  for (const match of body.matchAll(WIKILINK)) targets.add(mentionTarget(match[1] ?? ''));
  targets.delete('');
  return targets;
}
