import { expect, it } from 'vitest';
import { decode } from '../../src/jobs/decode.js';
import { Spi } from '../support/bit-bang.js';
import { lcdtrace } from '../support/cli.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

it('the JSON log of repeated windows is what the library gives for each alone', async () => {
  const host = new Spi().boot();
  for (let dot = 0; dot < 60; dot++) host.fill(dot % 7, dot % 5, 1, 1, 0xffff);
  host
    .command(0x2a, [0, 1])
    .command(0x2a, [0, 1, 0, 1, 9])
    .set({ rst: 0 })
    .window(1, 1, 1, 1)
    .set({ rst: 1 })
    .waitMs(1);
  const path = scratch.write('dots.csv', host.csv());
  const { commands } = await decode(path, { controller: 'ili9341' });
  expect(commands.at(-1)).toMatchObject({ name: 'PASET', ignored: 'reset' });
  expect(lcdtrace(['decode', path, '--controller', 'ili9341', '--json']).json().commands).toEqual(commands);
});
