export type { BatchResult, Placement } from '../store/document/batch.js';
export { colorNotes } from '../store/edits/colors.js';
export { linkNotes } from '../store/tree/arrange.js';
export { copyNotes, transferNotes, type CopyDepth } from '../store/tree/copy.js';
export { inListOrder, shiftNotes, type Target } from '../store/tree/order.js';
export { planRemoval, removeNotes, type Removal, type RemovalScope } from '../store/tree/removal.js';
