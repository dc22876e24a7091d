import { Cancelled, Progress } from '../../src/model/progress.js';

test('long work lets other events run, and one of them can cancel it', async () => {
  const progress = new Progress();
  setImmediate(() => progress.cancel());
  const work = async () => {
    for (;;) await progress.advance();
  };
  await expect(work()).rejects.toThrow(Cancelled);
});

test('past the point of no return, work goes on and is reported', async () => {
  const reports = [];
  const progress = new Progress(({ done }) => reports.push(done));
  progress.passPointOfNoReturn();
  progress.cancel();
  while (reports.length < 2) await progress.advance();
  expect(reports[1]).toBe(progress.done);
});

test('a cancellation stops the very next step', async () => {
  const progress = new Progress();
  progress.cancel();
  await expect(progress.advance()).rejects.toThrow(Cancelled);
});

test('a cancellation just before the end of work elsewhere still counts', async () => {
  const progress = new Progress();
  await expect(progress.waitFor(Promise.resolve().then(() => progress.cancel()))).rejects.toThrow(Cancelled);
});
