import { fileURLToPath } from 'node:url';
import { Progress } from '../../src/model/progress.js';

/** The environment of a program whose long work gets nowhere, so that a key always arrives before its end. */
export const SLOW_MOTION = {
  NODE_OPTIONS: `--require "${fileURLToPath(new URL('slow-motion.cjs', import.meta.url))}"`,
};

/** Cancels at the first step at which `isDue` holds, however little time the steps take. */
export function cancelledWhen(isDue) {
  return new (class extends Progress {
    advance(steps) {
      if (isDue(this)) this.cancel();
      return super.advance(steps);
    }
  })();
}
