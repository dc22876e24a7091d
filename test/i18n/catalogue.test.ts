import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { leadInWords, repeatInWords } from '../../src/i18n/recurrence.js';
import { plural, useCatalogue } from '../../src/i18n/translate.js';
import { readColor, readColorPair } from '../../src/model/note/colors.js';
import { readLead, readRepeat } from '../../src/model/time/recurrence-words.js';
import { makeHome } from '../support/program.js';

const russian = JSON.parse(readFileSync('locales/ru.json', 'utf8'));

function check(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, ['scripts/messages.js', ...args], {
    encoding: 'utf8',
  });
  return { status, faults: (stdout + stderr).split('\n').filter(Boolean) };
}

test('the Russian has every message and no other, sorted', () => {
  expect(check()).toEqual({ status: 0, faults: [] });
  expect(Object.keys(russian)).toEqual(Object.keys(russian).sort());
});

test('the check names each kind of fault', () => {
  const path = join(makeHome(), 'ru.json');
  const changes = {
    'Add a note': undefined,
    'Cancelled. Nothing was changed.': undefined,
    'Never said': 'Нигде',
    'Saved as {path}': 'Сохранено как {file}',
    '{count} notes': { one: '{count} заметка', many: '{count} заметок' },
  };
  writeFileSync(path, JSON.stringify({ ...russian, ...changes }));
  expect(check(path)).toEqual({
    status: 1,
    faults: expect.arrayContaining([
      'missing: "Add a note"',
      'missing: "Cancelled. Nothing was changed."',
      'not needed: "Never said"',
      'slots differ: "Saved as {path}"',
      'needs one, few, many: "{count} notes"',
    ]),
  });
});

describe('in Russian', () => {
  beforeAll(() => useCatalogue('ru', new Map(Object.entries(russian))));
  afterAll(() => useCatalogue('en', null));

  test('counts take their form, and no comma, which would read as a fraction', () => {
    const counted = [1, 3, 11, 21, 1204].map((count) => plural(count, '{count} note', '{count} notes'));
    expect(counted).toEqual(['1 заметка', '3 заметки', '11 заметок', '21 заметка', '1\u00a0204 заметки']);
  });

  test('each colour that is offered can be typed back, also as a background', () => {
    const offer = Object.entries(russian).find(([message]) => message.startsWith('#rrggbb, or one of'));
    const [english, translated] = offer.map((text) => text.split(': ')[1].split(', ').map(readColor));
    expect(new Set(english).size).toBe(10);
    expect(translated).toEqual(english);
    expect(['Белый на красном', 'на синем', 'голубой на жёлтом', 'нет'].map(readColorPair)).toEqual(
      ['white on red', 'on blue', 'cyan on yellow', 'none'].map(readColorPair),
    );
    expect(() => readColor('серебряный')).toThrow('is not a colour');
  });

  test('repeats and lead times are shown in words that can be typed back', () => {
    const counted = ['MINUTELY', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY', 'YEARLY'].flatMap((frequency) =>
      ['', ';INTERVAL=3', ';INTERVAL=5', ';INTERVAL=21'].map((interval) => `FREQ=${frequency}${interval}`),
    );
    const rules = [...counted, ...['weekdays', 'weekends', 'last day'].map(readRepeat)];
    expect(rules.map(repeatInWords).map(readRepeat)).toEqual(rules);
    expect(rules.map(repeatInWords).join()).not.toMatch(/[a-z]/i);
    const leads = [1, 90, 120, 7200, 10_080];
    expect(leads.map(leadInWords)).toEqual(['за 1 минуту', 'за 90 минут', 'за 2 часа', 'за 5 дней', 'за 1 неделю']);
    expect(leads.map(leadInWords).map(readLead)).toEqual(leads);
  });
});
