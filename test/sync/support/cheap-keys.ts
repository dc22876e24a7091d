import { jest } from '@jest/globals';
import crypto from 'node:crypto';

/** Until mocks are restored. A real key takes tenths of a second, and these tests need very many. */
export function useCheapKeys(): void {
  jest.spyOn(crypto, 'scrypt').mockImplementation((password, salt, length, options, done) => {
    done(null, crypto.createHash('sha256').update(password).update(salt).digest());
  });
}
