import type { Field } from '../../widgets/field.js';
import type { ListForm } from '../lists/list-form.js';

/** The results form, as its commands and its dialog see it. */
export interface Searching extends ListForm {
  readonly field: Field;
  /** The earlier queries, within whose results the one in the field searches. */
  chain: readonly string[];
  spansWorkspace: boolean;
  search(): void;
}
