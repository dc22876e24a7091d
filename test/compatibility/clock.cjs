// Loaded into the program, so that a replay sees the dates that the recording saw. The clock starts there, and runs.
const RealDate = Date;
const shift = Number(process.env.REPLAY_NOW) - RealDate.now();
const now = () => RealDate.now() + shift;

globalThis.Date = new Proxy(RealDate, {
  construct: (target, values, subclass) => Reflect.construct(target, values.length > 0 ? values : [now()], subclass),
  get: (target, name) => (name === 'now' ? now : target[name]),
});
