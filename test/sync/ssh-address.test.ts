import { expect, test } from '@jest/globals';
import { parseSshAddress } from '../../src/sync/transports/ssh-address.js';

test.each([
  ['host:notes', { host: 'host', path: 'notes' }],
  ['host:', { host: 'host', path: '' }],
  ['host:~', { host: 'host', path: '' }],
  ['host:/', { host: 'host', path: '/' }],
  ['host:~ann/notes', { host: 'host', path: '~ann/notes' }],
  ['me@work@host.lan:~/my notes/a:b@c/', { user: 'me@work', host: 'host.lan', path: 'my notes/a:b@c' }],
  ['me@[::1]:/srv/100%20', { user: 'me', host: '::1', path: '/srv/100%20' }],
  ['ssh://me@host:2222/srv/my%20notes', { user: 'me', host: 'host', port: 2222, path: '/srv/my notes' }],
  ['ssh://[::1]/~/notes', { host: '::1', path: 'notes' }],
  ['ssh://host', { host: 'host', path: '' }],
])('%s is an address', (text, parts) => expect(parseSshAddress(text)).toEqual({ text, ...parts }));

test.each(['notes', '/mnt/a:b', './host:notes', '~/a:b', ':notes', 'My notes: 2027', 'a;b:c', ''])(
  '"%s" is a local path',
  (text) => expect(parseSshAddress(text)).toBeUndefined(),
);

test.each([
  '-v:notes',
  'me@-v:notes',
  '-l@host:notes',
  'ssh://-v/notes',
  'ssh://host:70000/a',
  'ssh://host:notes',
  'ssh:///a',
  'https://host/a',
])('%s is refused', (text) => expect(() => parseSshAddress(text)).toThrow(text));
