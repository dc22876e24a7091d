import { repairPath } from '../../api/lists.js';
import type { Document } from '../../api/workspace.js';
import { ROOT } from '../../model/note/note.js';
import { asList, asNumber, asStrings, type JsonObject } from '../../system/json-file.js';
import type { SavedBranch } from './branch.js';
import type { FormKind, ListContext, ListForm } from './list-form.js';
import { ListsForm } from './lists.js';
import { ParentsForm } from './parents.js';
import { TreeForm } from './tree.js';

export const LINK_FORMS = ['tree', 'lists', 'parents'] as const satisfies readonly FormKind[];
export type LinkFormKind = (typeof LINK_FORMS)[number];

function asBranch(value: unknown): SavedBranch {
  const [up, id, isOpen] = asList(value);
  return [asNumber(up, -1), String(id), asNumber(isOpen, 0)];
}

/** The three ways to look at one document's links, of which one is shown. */
export class LinkForms {
  private readonly forms: { tree: TreeForm; lists: ListsForm; parents: ParentsForm };
  form: ListForm;

  constructor(
    context: ListContext,
    readonly document: Document,
    saved: JsonObject = {},
  ) {
    const forms = (this.forms = {
      tree: new TreeForm(context, document),
      lists: new ListsForm(context, document),
      parents: new ParentsForm(context, document),
    });
    this.form = forms[LINK_FORMS.find((kind) => kind === saved.form) ?? 'tree'];
    forms.tree.root.restore(asList(saved.branches).map(asBranch));
    this.form.reload();
    const path = repairPath(document, asStrings(saved.path));
    const child = repairPath(document, asStrings(saved.parentsOf));
    if (this.form === forms.parents && child.length > 1) forms.parents.showParents(child, path.at(-1) ?? ROOT);
    else this.form.goTo({ document, path, isInside: saved.isInside === true });
    this.form.list.keepLine(Math.max(0, Math.floor(asNumber(saved.line, 0))));
  }

  /** Changes the form, and keeps the current note. */
  show(kind: LinkFormKind): void {
    const { place } = this.form;
    this.form.selection.clear();
    this.form = this.forms[kind];
    // It has not followed the changes made while it was hidden.
    this.form.reload();
    this.form.goTo(place);
  }

  /** Ids only: no title of a note gets into the state file. */
  save(): JsonObject {
    const { form, forms } = this;
    const { path, isInside } = form.place;
    const parentsOf = form === forms.parents ? forms.parents.child : null;
    return { form: form.kind, path, isInside, parentsOf, line: form.list.line, branches: forms.tree.root.save() };
  }
}
