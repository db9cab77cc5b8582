import { describe, expect, it } from 'vitest';
import { parseBus } from '../../src/bus/buses.js';
import { CHIPS } from '../../src/controller/chips/index.js';
import { decode } from '../../src/index.js';
import { generateCapture, wrongPixels } from '../support/generated.js';
import { scratchFolder } from '../support/scratch.js';

const scratch = scratchFolder();

describe.each(CHIPS.filter((c) => c.style === 'dcs'))('$name', (chip) => {
  it.each(chip.buses.filter((b) => !b.startsWith('rgb') && b !== 'spi-start-byte'))('%s', async (bus) => {
    for (const ext of ['csv', 'vcd', 'vcd.gz']) {
    const sent = generateCapture(scratch.path(`a.${ext}`), { controller: chip.id, bus, shuffle: true, spare: 3, unnamed: true, seed: bus.length });
    expect(wrongPixels(sent, (await decode(sent.path, { controller: chip.id, bus, map: sent.map })).picture)).toBe(0);
    }
  });
});
