import type { Document } from '../api/workspace.js';
import type { Host } from '../forms/form.js';
import { NOTE_FORM_KINDS } from '../forms/note/note-forms.js';
import { ownFile } from '../system/directories.js';
import { asList, asNumber, asObject, readRemembered, writeJson, type JsonObject } from '../system/json-file.js';
import { markUsed, readWorkspace } from '../system/workspace.js';
import { Panels } from './panels.js';

const file = () => ownFile('state', 'session.json');

/** The other panel's document comes back only if it is in the workspace and still opens. */
function reopen({ documents }: Host, path: unknown): Document | undefined {
  const isKept = typeof path === 'string' && readWorkspace().documents.includes(path);
  return isKept ? documents.openIfPossible(path) : undefined;
}

/** The panels as they were left, with `document` in the active one. */
export function restorePanels(host: Host, document: Document): Panels {
  const saved = host.settings.reopen ? readRemembered(file()) : {};
  const sides = [asObject(asList(saved.panels)[0]), asObject(asList(saved.panels)[1])] as const;
  const active = saved.active === 1 ? 1 : 0;
  const isSameDocument = sides[active].document === document.path;
  const startOf = (side: JsonObject) => ({
    saved: side,
    document: (isSameDocument && reopen(host, side.document)) || document,
  });
  const panels = new Panels(host, [startOf(sides[0]), startOf(sides[1])]);
  panels.split.restore(asObject(saved.split));
  panels.lead(saved.leader === null ? null : panels.both[saved.leader === 1 ? 1 : 0]);
  panels.activate(isSameDocument ? panels.both[active] : panels.leaderOf(panels.both[active]));
  if (!isSameDocument) return panels;

  panels.isTextOnly = saved.isTextOnly === true;
  panels.both.forEach((panel, index) => {
    panel.reader.kind = NOTE_FORM_KINDS.find((kind) => kind === sides[index]?.noteForm) ?? 'text';
    panel.showsNote = sides[index]?.showsNote === true;
    if (panel.form === panel.reader) panel.reader.view.place = Math.max(0, asNumber(sides[index]?.textPlace, 0));
  });
  return panels;
}

/** The command that leads back to the schedule or the released events, if the user left there. A search is not kept. */
export function resumeCommand({ settings }: Host, document: Document): string | undefined {
  const { category, active, panels } = settings.reopen ? readRemembered(file()) : {};
  const isSameDocument = asObject(asList(panels)[active === 1 ? 1 : 0]).document === document.path;
  return isSameDocument && (category === 'schedule' || category === 'released') ? `go.${category}` : undefined;
}

export function savePanels(panels: Panels): void {
  const { active, both } = panels;
  writeJson(file(), {
    active: panels.sideOf(active.editor ? panels.leaderOf(active) : active),
    leader: panels.isDependent ? panels.sideOf(panels.leaderOf(active)) : null,
    category: active.navigation.category,
    split: panels.split.save(),
    isTextOnly: panels.isTextOnly,
    panels: both.map((panel) => ({
      document: panel.navigation.document.path,
      navigation: panel.navigation.save(),
      showsNote: panel.showsNote,
      noteForm: panel.reader.kind,
      textPlace: panel.form === panel.reader ? panel.reader.view.place : 0,
    })),
  });
  markUsed(active.navigation.document.path);
}
