import type { Field } from '../../widgets/field.js';
import type { FinderForm } from '../lists/finder-form.js';

/** The results form, as its commands and its dialog see it. */
export interface Searching extends FinderForm {
  readonly field: Field;
  /** The earlier queries, within whose results the one in the field searches. */
  chain: readonly string[];
  search(): void;
}
