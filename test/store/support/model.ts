// What arranging should do, said as plainly as possible: it copies everything and searches everything at each step.
import { INBOX, ROOT } from '../../../src/model/note/note.js';

export class Refused extends Error {}

function closure(starts, next) {
  const found = new Set(starts);
  for (const id of found) for (const other of next(id)) found.add(other);
  return found;
}

const blank = (title) => ({ title, body: '', children: [], trashed: null });

export class Model {
  /** Each note's children are in the order by hand, and include those in the trash. */
  notes = new Map([[ROOT, blank('')]]);
  sorts = new Map();
  private past = [];
  private future = [];
  private deletions = 0;

  get live() {
    return [...this.notes.keys()].filter((id) => this.isLive(id));
  }

  get trash() {
    return [...this.notes.keys()].filter((id) => !this.isLive(id));
  }

  get placements() {
    return this.live.flatMap((parent) => this.children(parent).map((id) => ({ parent, id })));
  }

  isLive(id) {
    return this.notes.get(id)?.trashed === null;
  }

  children(id) {
    return this.notes.get(id).children.filter((child) => this.isLive(child));
  }

  /** Runs one action. `work` returns false if it has nothing to record. */
  step(work) {
    const before = structuredClone(this.notes);
    try {
      if (work() === false) return;
    } catch (error) {
      this.notes = before;
      throw error;
    }
    this.past.push(before);
    this.future = [];
  }

  travel(way) {
    const [from, to] = way === 'undo' ? [this.past, this.future] : [this.future, this.past];
    if (from.length === 0) throw new Refused();
    to.push(this.notes);
    this.notes = from.pop();
  }

  add(id, parent, title) {
    this.notes.set(id, blank(title));
    this.notes.get(parent).children.push(id);
  }

  edit(id, { title, body }) {
    const note = this.notes.get(id);
    if (note.title === title && note.body === body) return false;
    return Boolean(Object.assign(note, { title, body }));
  }

  link(ids, list) {
    const fit = [...new Set(ids)].filter((id) => id !== ROOT && id !== list && !this.children(list).includes(id));
    if (fit.length === 0) throw new Refused();
    this.seat(fit, { list });
  }

  move(placements, target) {
    const { list, beside } = target;
    const isExact = beside && this.sorts.get(list) !== 'title';
    if (beside && !isExact && placements.every(({ parent }) => parent === list)) throw new Refused();
    const moved = placements.filter(({ parent, id }) => {
      if (id === list) return false;
      if (parent === list) return isExact;
      if (!this.reachable((from, to) => from === parent && to === id).has(list)) return false;
      this.unlink(parent, id);
      return true;
    });
    if (moved.length === 0) throw new Refused();
    const arriving = [...new Set(placements.map(({ id }) => id))].filter((id) => moved.some((one) => one.id === id));
    this.seat(
      arriving.filter((id) => isExact || !this.children(list).includes(id)),
      target,
    );
  }

  shift(placements, direction) {
    const lists = [...new Set(placements.map(({ parent }) => parent))];
    if (lists.some((list) => this.sorts.get(list) === 'title')) throw new Refused();
    let moved = false;
    for (const list of lists) {
      const isChosen = (id) => placements.some((one) => one.parent === list && one.id === id);
      const isForward = direction > 0 !== (this.sorts.get(list) === 'descending');
      const leadingFirst = isForward ? this.children(list).reverse() : this.children(list);
      for (const [index, ahead] of leadingFirst.entries()) {
        const rest = leadingFirst.slice(index + 1);
        const run = rest.slice(
          0,
          [...rest, null].findIndex((id) => !isChosen(id)),
        );
        if (isChosen(ahead) || run.length === 0) continue;
        this.seat(direction > 0 ? run.reverse() : run, { list, beside: { id: ahead, side: direction } });
        moved = true;
      }
    }
    return moved;
  }

  /** A copy's id is `copy of` its original's, until it is renamed. */
  copy(placements, depth, target) {
    const ids = placements.map(({ id }) => id);
    const below = (id) => closure([id], (at) => this.children(at));
    const leadsToChosen = (id) => ids.some((chosen) => below(id).has(chosen));
    const trees = [...closure(ids, (id) => this.children(id))];
    const members = new Set({ notes: ids, trees, branches: trees.filter(leadsToChosen) }[depth]);
    const inside = (id) => (depth === 'notes' ? [] : this.children(id).filter((child) => members.has(child)));
    const outer = placements.filter(({ parent }) => depth === 'notes' || !members.has(parent));
    const tops = new Set(outer.map(({ id }) => id));
    for (const id of ids) if (!closure(tops, inside).has(id)) tops.add(id);

    const copyOf = (id) => `copy of ${id}`;
    for (const id of members) {
      this.notes.set(copyOf(id), { ...this.notes.get(id), children: inside(id).map(copyOf) });
      this.sorts.set(copyOf(id), this.sorts.get(id));
    }
    this.seat([...tops].map(copyOf), target);
  }

  rename(id, name) {
    for (const map of [this.notes, this.sorts]) {
      map.set(name, map.get(id));
      map.delete(id);
    }
    for (const note of this.notes.values()) note.children = note.children.map((child) => (child === id ? name : child));
  }

  remove(placements, reach) {
    const isCut = (from, to) => placements.some(({ parent, id }) => id === to && (reach !== 'here' || parent === from));
    const staying = this.reachable(isCut);
    const deletion = ++this.deletions;
    for (const { parent, id } of placements) if (staying.has(id)) this.unlink(parent, id);
    for (const id of this.live) {
      if (!staying.has(id)) this.notes.get(id).trashed = { deletion, chosen: placements.some((one) => one.id === id) };
    }
  }

  restore(ids) {
    const wentWith = (id) => {
      const { children, trashed } = this.notes.get(id);
      return children.filter((child) => {
        const its = this.notes.get(child).trashed;
        return its && (!its.chosen || its.deletion === trashed.deletion);
      });
    };
    for (const id of closure(ids, wentWith)) this.notes.get(id).trashed = null;
    const isTop = (id) => !this.placements.some((one) => one.id === id);
    for (const id of [...ids.filter(isTop), ...ids]) {
      if (this.reachable().has(id)) continue;
      if (!this.notes.has(INBOX)) this.notes.set(INBOX, blank('Inbox'));
      if (!this.reachable().has(INBOX)) this.seat([INBOX], { list: ROOT });
      this.notes.get(INBOX).trashed = null;
      if (!this.reachable().has(id)) this.seat([id], { list: INBOX });
    }
  }

  private reachable(isCut = () => false) {
    return closure([ROOT], (id) => this.children(id).filter((child) => !isCut(id, child)));
  }

  private unlink(parent, id) {
    const note = this.notes.get(parent);
    note.children = note.children.filter((child) => child !== id);
  }

  /** `ids` are in the order that they are to be shown in. Hidden notes of the trash stay on the side of the earlier. */
  private seat(ids, { list, beside }) {
    const note = this.notes.get(list);
    const sort = this.sorts.get(list);
    let next;
    if (beside && sort !== 'title') {
      const shown = this.children(list);
      next = shown[shown.indexOf(beside.id) + Number(beside.side > 0 !== (sort === 'descending'))];
    }
    const at = next === undefined ? note.children.length : note.children.indexOf(next);
    const others = (part) => part.filter((id) => !ids.includes(id));
    const seated = sort === 'descending' ? ids.toReversed() : ids;
    note.children = [...others(note.children.slice(0, at)), ...seated, ...others(note.children.slice(at))];
  }
}
