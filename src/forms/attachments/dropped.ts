import { existsSync } from 'node:fs';
import { unescape } from 'node:querystring';
import { expandPath } from '../../system/directories.js';
import { splitCommand } from '../../system/programs.js';
import type { Chord } from '../../terminal/events.js';
import type { Overlays } from '../../widgets/overlay.js';

const FILE_ADDRESS = /^file:(?:\/\/[^/]*)?(?=\/)/i;

function pathIn(word: string): string | undefined {
  if (FILE_ADDRESS.test(word)) return unescape(word.replace(FILE_ADDRESS, ''));
  return /^~?\//.test(word) ? expandPath(word) : undefined;
}

function pathsInLine(line: string): (string | undefined)[] {
  const whole = pathIn(line);
  if (whole !== undefined && existsSync(whole)) return [whole];
  const words = splitCommand(line).map(pathIn);
  return words.includes(undefined) ? [whole] : words;
}

/** The paths in a paste: plain, quoted, escaped or as `file://`, as terminals drop files. None if it is other text. */
export function droppedPaths(pasted: string): string[] {
  const lines = pasted.split(/[\r\n]+/).map((line) => line.trim());
  const paths = lines.filter((line) => line !== '').flatMap(pathsInLine);
  return paths.every((path) => path !== undefined) ? paths : [];
}

/** Windows in which dropped files, if `take` wants them, act as the key `chord`. */
export function takingDrops(overlays: Overlays, chord: Chord, take: (paths: string[]) => boolean): Overlays {
  return {
    show: (make) =>
      overlays.show((close) => {
        const overlay = make(close);
        return {
          draw: (screen) => overlay.draw(screen),
          input(event) {
            const paths = event.type === 'paste' ? droppedPaths(event.text) : [];
            return overlay.input(paths.length > 0 && take(paths) ? { type: 'key', chord } : event);
          },
        };
      }),
  };
}
