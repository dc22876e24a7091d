import { editNote } from '../../src/store/edits/notes.js';
import { newDocument, outlined, refusal } from '../cli/support.js';
import { idOf, noteAt, recordsOf } from '../support/documents.js';
import { notexJson } from '../support/program.js';
import { schedule } from './support.js';

test('remind, agenda and release, in the zone of the machine', async () => {
  const { home, document } = await outlined('Call, Plan');
  const json = (...args) => notexJson(home, args, { env: { NOTEX_DOC: document.path, TZ: 'America/Chicago' } });
  const task = { id: 't', parent: null, position: 'a0', name: 'Book', state: 'todo', start: null, end: '2037-04-22' };
  const rest = { resources: [], priority: 0, completion: 0, cost: null, notes: '' };
  editNote(document, idOf(document, 'Plan'), { tasks: [{ ...task, ...rest }] });
  const call = (day) => ({ kind: 'event', note: idOf(document, 'Call'), title: 'Call', when: `${day}T10:15:00-05:00` });

  const zone = ['--zone', 'Pacific Standard Time'];
  expect(json('remind', 'Call', '2037-04-21', '08:15', '--repeat', 'FREQ=WEEKLY', ...zone)).toEqual(call('2037-04-21'));
  const book = { kind: 'task', note: idOf(document, 'Plan'), title: 'Book', when: '2037-04-22' };
  expect(json('agenda', '--from', '2037-04-21', '--to', '2037-04-28')).toEqual([
    call('2037-04-21'),
    book,
    call('2037-04-28'),
  ]);
  expect(json('release', 'Call')).toEqual([call('2037-04-21')]);
  expect(json('agenda')).toEqual([book, call('2037-04-28')]);
  expect(json('agenda', '--released')).toEqual([call('2037-04-21')]);
  expect(json('search', 'is:event').map(({ title }) => title)).toEqual(['Call']);
  json('release', 'Call', '--back');
  json('remind', 'Call', '--off');
  expect(noteAt(document, 'Call')).toMatchObject({ event: null, released: [] });
});

test('remind with a new lead keeps the skipped and the added dates', async () => {
  const { json, document } = await outlined('A');
  const series = { repeat: 'FREQ=WEEKLY', except: ['2037-01-08'], also: ['2037-01-10'] };
  schedule(document, 'A', '2037-01-01', series);
  json('remind', 'A', '2037-01-01', '--repeat', 'FREQ=WEEKLY', '--before', '1h');
  expect(noteAt(document, 'A').event).toMatchObject({ ...series, lead: 60 });
});

test('the agenda spans the workspace unless a document is named', () => {
  const { json, run, path } = newDocument();
  json('add', 'First');
  expect(run('remind', 'First', '03/04/2037')).toMatchObject({
    stdout: 'Fri 2037-04-03\n',
    stderr: expect.stringContaining('was read as 2037-04-03'),
  });
  expect(run('show', 'First').stdout).toContain('\nEvent: 2037-04-03\n');
  expect(json('show', 'First').event).toMatchObject({ start: '2037-04-03', zone: null, repeat: null });
  json('init', 'b.notex');
  json('add', 'Second', '--doc', 'b.notex');
  json('remind', 'Second', '2037-01-01', '--doc', 'b.notex');
  expect(json('agenda').map(({ title }) => title)).toEqual(['Second', 'First']);
  expect(json('agenda', '--doc', path).map(({ title }) => title)).toEqual(['First']);
});

test('bad input is refused with its reason, and changes nothing', async () => {
  const { run, document } = await outlined('A');
  const records = recordsOf(document);
  expect(run('remind', 'A', '2027-02-30')).toEqual(refusal(2, 'no such date'));
  expect(run('remind', 'A', 'friday', '--repeat', 'FREQ=OFTEN')).toEqual(refusal(2, 'FREQ cannot be'));
  expect(run('remind', 'A', 'friday 9:00', '--zone', 'Mars')).toEqual(refusal(2, 'not a time zone'));
  expect(run('agenda', '--from', '2027-02-02', '--to', '2027-02-01')).toEqual(refusal(2, 'before the start'));
  expect(run('release', 'A')).toEqual(refusal(1, 'is not an event'));
  expect(recordsOf(document)).toEqual(records);
});
