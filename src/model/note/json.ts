// Scripts rely on these fields. Add to them freely, but never rename one.
import { byName, FIELD_NAMES, fieldOf, type FieldName, type FIELDS, type Fields, type NameWith } from './fields.js';

type Json<Names extends FieldName> = {
  [Name in Names]: (typeof FIELDS)[Name] extends { toJson(value: never): infer Value } ? Value : Fields[Name];
};

function jsonOf(state: Fields, isWanted: (name: FieldName) => boolean): unknown {
  const json = byName(
    FIELD_NAMES.filter(isWanted),
    (name) => fieldOf(name).toJson?.(state[name] as never) ?? state[name],
  );
  // Tasks come last, being the longest.
  const { tasks, ...others } = json;
  return { ...others, tasks };
}

/** The field table's part of a note's JSON. */
export function fieldsJson(state: Fields) {
  return jsonOf(state, (name) => fieldOf(name).json === 'always') as Json<NameWith<{ json: 'always' }>>;
}

/** The field table's part of a note in the JSON export. */
export function exportedFieldsJson(state: Fields) {
  return jsonOf(state, (name) => fieldOf(name).json !== undefined) as Json<NameWith<{ json: string }>>;
}
